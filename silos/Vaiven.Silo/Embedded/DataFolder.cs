using Vaiven.Formats.Input;
using Vaiven.Storage;
using Vaiven.Storage.Sql;

namespace Vaiven.Silo.Embedded;

/// <summary>The folder of an embedded store. One process holds it at a time.</summary>
internal sealed class DataFolder(string path)
{
    public string Path { get; } = System.IO.Path.GetFullPath(path);

    public bool HasStore => File.Exists(DatabasePath);

    private string DatabasePath => System.IO.Path.Combine(Path, InputFolders.StoreMarker);

    /// <summary>Null while another process holds the folder. The system frees the lock when its holder dies, however it dies.</summary>
    public IDisposable? TryLock()
    {
        try
        {
            Directory.CreateDirectory(Path);
            return new FileStream(System.IO.Path.Combine(Path, "lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException fault) when (IsHeld(fault))
        {
            return null;
        }
        catch (Exception fault) when (StorageFaults.Is(fault))
        {
            throw StorageFaults.Writing(Path, fault);
        }
    }

    public Task<Store> OpenStore() => Store.Open(new SqliteDatabase(DatabasePath), System.IO.Path.Combine(Path, "history"));

    // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
    private static bool IsHeld(IOException fault) =>
        fault.HResult == (OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35);
}
