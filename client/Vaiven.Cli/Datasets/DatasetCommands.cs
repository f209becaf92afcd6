using Vaiven.Cli.Shell;
using Vaiven.Client.Datasets;
using Vaiven.Client.Requests;

namespace Vaiven.Cli.Datasets;

internal static class DatasetCommands
{
    private const string CreateExample = "dataset create sf --time-zone America/Los_Angeles";

    private static readonly Argument<string> Name = new("NAME") { Description = "The dataset's name" };
    private static readonly Option<bool> Yes = new("--yes") { Description = "Confirm that its rows are to be deleted" };

    public static Command Create() => new VaivenCommand("dataset", "Create, list and drop datasets", CreateExample, "dataset list")
    {
        new VaivenCommand(
            "create",
            "Create a dataset with its own time zone and grid",
            CreateExample,
            "dataset create sf --grid=-123.2,38.4,0.005683,0.004492")
        {
            Name, DatasetRequests.TimeZone, DatasetRequests.Grid,
        }.Runs(RunCreate),
        new VaivenCommand("list", "List the datasets", "dataset list --format csv") { DatasetRequests.Top }.Runs(RunList),
        new VaivenCommand("drop", "Delete a dataset with all its rows", "dataset drop demo --yes") { Name, Yes }.Runs(RunDrop),
    };

    public static void WriteTable(IReadOnlyList<DatasetInfo> datasets, TextWriter output) => new TextTable<DatasetInfo>(datasets)
        .Text("Dataset", dataset => dataset.Name)
        .Text("Time zone", dataset => dataset.TimeZone)
        .Number("Trips", dataset => dataset.Trips)
        .Text("First drop-off", dataset => Shown.Time(dataset.Spans.Trips?.From))
        .Text("Last drop-off", dataset => Shown.Time(dataset.Spans.Trips?.To))
        .Number("Positions", dataset => dataset.Positions > 0 ? dataset.Positions : null)
        .Text("First position", dataset => Shown.Time(dataset.Spans.Positions?.From))
        .Text("Last position", dataset => Shown.Time(dataset.Spans.Positions?.To))
        .Number("Events", dataset => dataset.Events > 0 ? dataset.Events : null)
        .Text("First event", dataset => Shown.Time(dataset.Spans.Events?.From))
        .Text("Last event", dataset => Shown.Time(dataset.Spans.Events?.To))
        .Text("Grid (°)", dataset => dataset.Grid)
        .WriteTo(output);

    public static string[] NotesOn(IReadOnlyList<DatasetInfo> datasets, Invocation run) =>
        datasets.Count == 0
            ? [$"There are no datasets in {run.Place} yet. Load a file with \"vaiven ingest\", or try \"vaiven demo\"."]
            : [];

    private static async Task RunCreate(Invocation run)
    {
        run.Printer.HasNoPlaces();
        var name = DatasetKey.CheckName(run.Get(Name));
        var (zone, grid) = (run.Given.Get(DatasetRequests.TimeZone), run.Given.Get(DatasetRequests.Grid));
        var dataset = await (await run.Connect()).CreateDatasetAsync(name, zone, grid, run.Cancellation);
        await run.Printer.Print(new View(Answer.Of(dataset), output => WriteTable([dataset], output)));
    }

    private static async Task RunList(Invocation run)
    {
        run.Printer.HasNoPlaces();
        var all = run.HasStore ? await (await run.Connect()).ListDatasetsAsync(run.Cancellation) : [];
        DatasetInfo[] datasets = [.. all.Take(run.Given.Get(DatasetRequests.Top) ?? int.MaxValue)];
        await run.Printer.Print(
            new View(Answer.List(datasets) with { Notes = NotesOn(datasets, run) }, output => WriteTable(datasets, output)));
    }

    private static async Task RunDrop(Invocation run)
    {
        run.Printer.HasNoPlaces();
        var name = DatasetKey.CheckName(run.Get(Name));
        if (!run.Get(Yes))
            throw VaivenException.Invalid($"This deletes all that dataset \"{name}\" holds. Add --yes to go ahead.");
        if (!run.HasStore)
            throw MissingDataset.Named(name, []);
        await (await run.Connect()).DropDatasetAsync(name, run.Cancellation);
        await run.Printer.Print(View.Outcome($"Dropped dataset {name}.", DatasetRequests.Dropped(name)));
    }
}
