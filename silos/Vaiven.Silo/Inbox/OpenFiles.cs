using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Vaiven.Silo.Inbox;

/// <summary>Asks the system whether a file is still being written, which tells a writer that has paused from one that is done.</summary>
internal static class OpenFiles
{
    private const int SetSignal = 10, SetLease = 1024, ReadLease = 0, TryAgain = 11;

    // A writer that opens the file during the lease raises a signal. The usual one ends the process, and SIGURG is ignored.
    private const int HarmlessSignal = 23;

    /// <summary>False also where the system cannot tell, as for a writer on another machine.</summary>
    public static bool HasWriter(string path)
    {
        try
        {
            // Windows refuses this to a file with a writer. Linux refuses the lease, which ends with the handle.
            using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read);
            return OperatingSystem.IsLinux()
                && Control(file, SetSignal, HarmlessSignal) == 0
                && Control(file, SetLease, ReadLease) != 0
                && Marshal.GetLastPInvokeError() == TryAgain;
        }
        catch (IOException)
        {
            return true;
        }
    }

    [DllImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    private static extern int Control(SafeFileHandle file, int command, int argument);
}
