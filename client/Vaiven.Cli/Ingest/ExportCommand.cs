using System.IO.Compression;
using System.Text.Json.Nodes;
using Vaiven.Cli.Shell;
using Vaiven.Client.Ingest;
using Vaiven.Formats.Output;
using Vaiven.Silo.Embedded;

namespace Vaiven.Cli.Ingest;

internal static class ExportCommand
{
    private static readonly Argument<string> Stream =
        new Argument<string>("STREAM") { Description = "The stream to write" }.AcceptOnlyFromAmong(StreamNames.Trips);

    private static readonly Option<string> Out = new("--out")
    {
        Description = "The file to write: .parquet, .csv or .csv.gz; - writes CSV to standard output",
        HelpName = "FILE",
        Required = true,
    };

    private static readonly Option<Moment?> From = OptionTypes.Time("--from", "The earliest drop-off");
    private static readonly Option<Moment?> To =
        OptionTypes.Time("--to", "The latest drop-off; a date includes that whole day", isEnd: true);

    public static Command Create() => new VaivenCommand(
        "export",
        "Write the clean rows as Parquet or CSV",
        "export trips --out trips.parquet",
        "export trips --out may.csv --from 2008-05-01 --to 2008-05-31")
    {
        Stream, Out, From, To,
    }.Runs(Run);

    private static async Task Run(Invocation run)
    {
        run.Printer.HasNoPlaces();
        var path = run.Get(Out)!;
        var isGzip = HasEnding(".csv.gz");
        var format = HasEnding(".parquet") ? ExportFormat.Parquet
            : HasEnding(".csv") || isGzip || path == "-" ? ExportFormat.Csv
            : throw VaivenException.Invalid($"--out must end in .parquet, .csv or .csv.gz, and \"{path}\" does not.");
        var options = new ExportOptions { Format = format, From = run.Get(From), To = run.Get(To) };
        var trips = (await run.ExistingDataset(Stay.Long)).Trips;
        if (path == "-")
        {
            await StandardOutput.Write(_ => trips.ExportAsync(StandardOutput.Open(), options, cancellationToken: run.Cancellation));
            return;
        }

        var rows = await WriteWhole(path, async file =>
        {
            await using var output = isGzip ? new GZipStream(file, CompressionLevel.Fastest) : file;
            return await ProgressBar.Show("Exporting", progress => trips.ExportAsync(output, options, progress, run.Cancellation));
        });
        await run.Printer.Print(
            View.Outcome($"Wrote {rows:N0} {run.Get(Stream)} to {path}.", new JsonObject { ["file"] = path, ["written"] = rows }));

        bool HasEnding(string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The file gets its name only once it is whole, so a failed export leaves an earlier one as it was.</summary>
    private static async Task<long> WriteWhole(string path, Func<Stream, Task<long>> write)
    {
        var partial = $"{path}.{Environment.ProcessId}.partial";
        try
        {
            var rows = await write(File.Create(partial));
            File.Move(partial, path, overwrite: true);
            return rows;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new VaivenException(
                FailureKind.Storage,
                $"Cannot write {path}: {fault.Message.Replace(Path.GetFileName(partial), Path.GetFileName(path), StringComparison.Ordinal)}",
                fault);
        }
        finally
        {
            if (File.Exists(partial))
                File.Delete(partial);
        }
    }
}
