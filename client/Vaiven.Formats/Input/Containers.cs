using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace Vaiven.Formats.Input;

internal enum Content
{
    Text,
    Parquet,
    Shapefile,
}

/// <summary>A file out of its wrappings. One of several in an archive or workbook may be only a note or a cover sheet.</summary>
internal sealed record Unpacked(InputFile File, Content Content, bool IsOneOfSeveral);

/// <summary>Opens gzip, zip and Excel files, and tells by the first bytes what is inside.</summary>
internal static class Containers
{
    private const int MostLayers = 3;

    // Without this switch, .NET reads a gzip file that was cut short as if it were whole.
    static Containers() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    /// <summary>Each part can be read until the next one is asked for.</summary>
    public static IAsyncEnumerable<Unpacked> Unpack(InputFile file, CancellationToken cancellation) => Unpack(file, 0, false, cancellation);

    public static async Task<byte[]> FirstBytes(InputFile file, CancellationToken cancellation)
    {
        const int Needed = 4;
        var bytes = new byte[16];
        await using var stream = file.Open(ReadPass.Patient);
        return bytes[..await stream.ReadAtLeastAsync(bytes, Needed, throwOnEndOfStream: false, cancellation)];
    }

    private static async IAsyncEnumerable<Unpacked> Unpack(InputFile file, int layers, bool isOneOfSeveral, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (layers > MostLayers)
            throw VaivenException.BadInput($"it is packed more than {MostLayers} times over. Unpack it first.");

        var start = await FirstBytes(file, cancellation);
        var isParquet = start is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..];
        var isZip = start is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];
        var isOldWorkbook = start is [0xD0, 0xCF, 0x11, 0xE0, ..];
        IAsyncEnumerable<InputFile>? inside = start switch
        {
            _ when (isParquet || isZip || isOldWorkbook) && file.Path is null => OnDisk(file, cancellation),
            _ when isZip && !Workbooks.Is(file) => Entries(file).ToAsyncEnumerable(),
            _ when isZip || isOldWorkbook => Workbooks.Sheets(file),
            [0x1F, 0x8B, ..] => new InputFile[] { new GzipFile(file) }.ToAsyncEnumerable(),
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [0xFD, (byte)'7', (byte)'z', ..] or [(byte)'7', (byte)'z', 0xBC, ..] or [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', (byte)'A', ..] =>
                throw VaivenException.BadInput("it is compressed with zstd, xz, 7-Zip or bzip2, and only gzip and zip are read. Unpack it, or pipe it in with - as the file."),
            _ => null,
        };
        if (inside is null)
        {
            yield return new Unpacked(file, isParquet ? Content.Parquet : start is [0, 0, 0x27, 0x0A, ..] ? Content.Shapefile : Content.Text, isOneOfSeveral);
            yield break;
        }

        var isArchive = (isZip || isOldWorkbook) && file.Path is not null;
        await foreach (var part in inside)
        {
            try
            {
                await foreach (var unpacked in Unpack(part, part.Path is null || isArchive ? layers + 1 : layers, isOneOfSeveral || isArchive, cancellation))
                    yield return unpacked;
            }
            finally
            {
                part.Close();
            }
        }
    }

    /// <summary>These formats keep their index at the end, so they need a file to seek in.</summary>
    private static async IAsyncEnumerable<InputFile> OnDisk(InputFile file, [EnumeratorCancellation] CancellationToken cancellation)
    {
        yield return await DiskFile.Temporary(file.Name, async copy =>
        {
            await using var content = file.Open(ReadPass.Last);
            await content.CopyToAsync(copy, cancellation);
        });
    }

    private static IEnumerable<InputFile> Entries(InputFile file)
    {
        using var archive = new ZipArchive(file.Open(ReadPass.Last), ZipArchiveMode.Read);
        foreach (var entry in archive.Entries.OrderBy(entry => entry.FullName, StringComparer.Ordinal))
        {
            if (entry.Name != "" && !entry.FullName.Split('/').Any(part => part != "." && InputFolders.IsClutter(part)))
                yield return new ZipEntryFile(file.Name, entry);
        }
    }

    private sealed class GzipFile(InputFile packed) : InputFile(packed.Name)
    {
        internal override bool IsLive => packed.IsLive;

        internal override Stream Open(ReadPass pass) => new GZipStream(packed.Open(pass), CompressionMode.Decompress);
    }

    private sealed class ZipEntryFile(string archiveName, ZipArchiveEntry entry) : InputFile($"{archiveName}/{entry.FullName}")
    {
        internal override Stream Open(ReadPass pass) =>
            entry.IsEncrypted ? throw VaivenException.BadInput("it has a password. Unpack it first.") : entry.Open();

        internal override InputFile? Sibling(string extension) =>
            entry.Archive.Entries.FirstOrDefault(other => other.FullName.Equals(System.IO.Path.ChangeExtension(entry.FullName, extension), StringComparison.OrdinalIgnoreCase)) is { } found
                ? new ZipEntryFile(archiveName, found)
                : null;
    }
}
