using System.Net;
using Vaiven.Cli.Shell;
using Vaiven.Grains;
using Vaiven.Silo.Hosting;

namespace Vaiven.Cli.Datasets;

internal static class ServeOptions
{
    private const int LongestHorizonMinutes = 7 * 24 * 60;
    private const int MostShards = 256;

    public static readonly Option<string> History = new("--history")
    {
        Description = "The cluster's folder for Parquet files, which all nodes share",
        HelpName = "DIR",
    };

    public static readonly Option<bool> Insecure = new("--insecure") { Description = "Allow an address beyond loopback without --tls" };

    private static readonly Option<string> Advertise = new("--advertise")
    {
        Description = "This node's address, on which the cluster's silo listens [default: 127.0.0.1]",
        HelpName = "IP",
    };

    private static readonly Option<int?> SiloPort =
        OptionTypes.Number("--silo-port", "The port for other silos [default: any free one]", most: IPEndPoint.MaxPort);

    private static readonly Option<int?> GatewayPort =
        OptionTypes.Number("--gateway-port", "The port for other commands [default: any free one]", most: IPEndPoint.MaxPort);

    private static readonly Option<int?> Horizon = OptionTypes.Number(
        "--horizon-minutes",
        $"How far back the cell and taxi grains keep trips [default: {new EngineOptions().Horizon.TotalMinutes}]",
        (int)EngineOptions.ShortestHorizon.TotalMinutes,
        LongestHorizonMinutes);

    private static readonly Option<int?> Shards = OptionTypes.Number(
        "--shards",
        $"Partitions a day, for new datasets [default: {new EngineOptions().Shards}, or {EngineOptions.ForCluster.Shards} in a cluster]",
        most: MostShards);

    public static IEnumerable<Option> All => [History, Advertise, Insecure, SiloPort, GatewayPort, Horizon, Shards];

    public static IEnumerable<Option> ForClusters => [History, Advertise, CommonOptions.Tls];

    public static SiloSettings Silo(Invocation run, EngineOptions defaults) => new()
    {
        Address = run.Get(Advertise) is { } text ? Address(text) : IPAddress.Loopback,
        SiloPort = run.Get(SiloPort),
        GatewayPort = run.Get(GatewayPort),
        LogLevel = run.Logging(isServing: true),
        Engine = defaults with
        {
            Horizon = run.Get(Horizon) is { } minutes ? TimeSpan.FromMinutes(minutes) : defaults.Horizon,
            Shards = run.Get(Shards) ?? defaults.Shards,
        },
    };

    private static IPAddress Address(string text) =>
        IPAddress.TryParse(text, out var address) && !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any)
            ? address
            : throw VaivenException.Invalid($"--advertise takes the IP address at which others reach this node, not \"{text}\".");
}
