using Microsoft.Extensions.Logging;
using Vaiven.Grains;

namespace Vaiven.Silo.Embedded;

/// <summary>How long a command means to use a data folder, which decides how it shares it.</summary>
internal enum Stay
{
    /// <summary>A second or so. Other commands wait for it.</summary>
    Brief,

    /// <summary>Other commands use its silo, and it hands the folder over when a server starts.</summary>
    Long,

    /// <summary>It is the folder's server, and never another's guest.</summary>
    Serving,
}

internal sealed record SiloSettings
{
    public EngineOptions Engine { get; init; } = new();

    public Stay Stay { get; init; }

    /// <summary>Null for any free port.</summary>
    public int? SiloPort { get; init; }

    /// <summary>Null for any free port.</summary>
    public int? GatewayPort { get; init; }

    /// <summary>The least severe log messages to write to standard error.</summary>
    public LogLevel LogLevel { get; init; } = LogLevel.None;
}
