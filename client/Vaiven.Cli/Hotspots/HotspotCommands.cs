using Vaiven.Cli.Shell;
using Vaiven.Client.Hotspots;
using Vaiven.Formats.Hotspots;

namespace Vaiven.Cli.Hotspots;

internal static class HotspotCommands
{
    private static readonly Option<string> Polygon = new("--polygon")
    {
        Description = "A file with its new outline; - reads standard input",
        HelpName = "GEOJSON_FILE",
    };

    public static Command Create() =>
        new VaivenCommand("hotspots", "Learn where a free taxi should wait, and check the advice", "hotspots train", "hotspots demand")
        {
            QuestionCommand.Of(
                HotspotRequests.Train, HotspotTables.Show, "hotspots train", "hotspots train --method mixture --from 2016-01-01"),
            QuestionCommand.Of(
                HotspotRequests.List,
                HotspotTables.Show,
                "hotspots list --weekday friday --hour 18",
                "hotspots list --top 3 --format geojson"),
            Edit(),
            QuestionCommand.Of(HotspotRequests.Backtest, HotspotTables.Show, "hotspots backtest --split 2008-05-25"),
            QuestionCommand.Of(HotspotRequests.Correlations, HotspotTables.Show, "hotspots correlations"),
            QuestionCommand.Of(
                HotspotRequests.Demand, HotspotTables.Show, "hotspots demand", "hotspots demand --from 2008-05-19 --format csv"),
        };

    public static QuestionCommand Recommend() => QuestionCommand.Of(
        HotspotRequests.Recommend,
        HotspotTables.Show,
        "recommend --lat 40.758 --lon -73.985",
        "recommend --lat 37.78 --lon -122.41 --at 2008-05-30T18:30 --radius-km 2");

    private static VaivenCommand Edit() => new VaivenCommand(
        "edit",
        HotspotRequests.EditSummary,
        "hotspots edit density-fri-18-3 --hide",
        "hotspots edit density-fri-18-1 --name \"Station rank\"")
    {
        HotspotRequests.EditParameters, Polygon,
    }.Runs(async run =>
    {
        var edit = HotspotRequests.EditOf(run.Given, run.Get(Polygon) is { } path ? await Read(path, run.Cancellation) : null);
        var hotspot = await (await run.ExistingDataset()).Hotspots.EditAsync(run.Given.Get(HotspotRequests.Id)!, edit, run.Cancellation);
        await run.Printer.Print(new View(HotspotRequests.Edited(hotspot), output => HotspotTables.Show(hotspot, output)));
    });

    private static async Task<string> Read(string path, CancellationToken cancellation)
    {
        try
        {
            await using var file = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
            return await HotspotPolygon.Text(file, cancellation);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw VaivenException.BadInput($"Cannot read the polygon in \"{path}\": {fault.Message}", fault);
        }
    }
}
