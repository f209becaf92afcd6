using Microsoft.Extensions.Logging;
using Vaiven.Grains;

namespace Vaiven.Silo.Embedded;

internal sealed record SiloSettings
{
    public EngineOptions Engine { get; init; } = new();

    /// <summary>Whether other processes may use this silo. One that lasts a second makes them wait instead.</summary>
    public bool IsShared { get; init; }

    /// <summary>Null for any free port.</summary>
    public int? SiloPort { get; init; }

    /// <summary>Null for any free port.</summary>
    public int? GatewayPort { get; init; }

    /// <summary>The least severe log messages to write to standard error.</summary>
    public LogLevel LogLevel { get; init; } = LogLevel.None;
}
