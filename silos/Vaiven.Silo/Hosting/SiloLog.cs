using Microsoft.Extensions.Logging;

namespace Vaiven.Silo.Hosting;

/// <summary>What a silo writes to standard error.</summary>
internal static class SiloLog
{
    /// <summary>
    /// Orleans warns of every message and probe that meets a dead silo, each with a stack trace, and of the collector's mode
    /// at every start. So short of <c>--verbose</c>, the log has Vaiven's own account of such events, and what is critical.
    /// </summary>
    public static void AddSiloLog(this ILoggingBuilder logging, LogLevel least, Func<bool> isStopping)
    {
        logging.SetMinimumLevel(least).AddFilter((category, level) => !isStopping() && level >= LeastFor(category ?? "", least));
        if (least == LogLevel.None)
            return;
        logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace).AddSimpleConsole(
            line => (line.SingleLine, line.UseUtcTimestamp, line.TimestampFormat) = (true, true, "yyyy-MM-dd'T'HH:mm:ss'Z' "));
    }

    // Polly reports every placement of a grain.
    private static LogLevel LeastFor(string category, LogLevel least) =>
        least == LogLevel.None || category.StartsWith("Vaiven.", StringComparison.Ordinal) ? least
        : least > LogLevel.Information ? LogLevel.Critical
        : category == "Polly" ? LogLevel.Error
        : least;
}
