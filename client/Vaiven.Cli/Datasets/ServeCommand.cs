using System.Net;
using Vaiven.Cli.Shell;
using Vaiven.Grains;
using Vaiven.Silo.Embedded;

namespace Vaiven.Cli.Datasets;

internal static class ServeCommand
{
    private const int LongestHorizonMinutes = 7 * 24 * 60;

    private static readonly EngineOptions Defaults = new();
    private static readonly Option<int?> SiloPort =
        OptionTypes.Number("--silo-port", "The silo's own port [default: any free one]", most: IPEndPoint.MaxPort);
    private static readonly Option<int?> GatewayPort =
        OptionTypes.Number("--gateway-port", "The port for other commands [default: any free one]", most: IPEndPoint.MaxPort);

    private static readonly Option<int?> Horizon = OptionTypes.Number(
        "--horizon-minutes",
        $"How far back the cell and taxi grains keep trips [default: {Defaults.Horizon.TotalMinutes}]",
        (int)EngineOptions.ShortestHorizon.TotalMinutes,
        LongestHorizonMinutes);

    public static Command Create() => new VaivenCommand(
        "serve",
        "Keep the engine running until Ctrl+C or SIGTERM; other commands on its folder then use it",
        "serve",
        "serve --data /var/lib/vaiven")
    {
        SiloPort, GatewayPort, Horizon,
    }.Runs(run => run.UntilStopped(async () =>
    {
        await run.Connect(new SiloSettings
        {
            Stay = Stay.Serving,
            SiloPort = run.Get(SiloPort),
            GatewayPort = run.Get(GatewayPort),
            Engine = Defaults with { Horizon = run.Get(Horizon) is { } minutes ? TimeSpan.FromMinutes(minutes) : Defaults.Horizon },
        });
        await SayReady(run);
        await Task.Delay(Timeout.Infinite, run.Cancellation);
    }));

    public static Task SayReady(Invocation run) =>
        StandardOutput.Write(output => output.WriteLineAsync($"ready: serving {Messages.Printable(run.Folder.Path)}"));
}
