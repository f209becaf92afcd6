namespace Vaiven.Analytics.Streams;

internal static class Live
{
    /// <summary>A row that is older than this by the real clock is history: it is sent to no one, and no silence follows it.</summary>
    public static readonly TimeSpan For = TimeSpan.FromDays(1);
}
