using System.Text.Json.Nodes;
using Vaiven.Analytics.Time;
using Vaiven.Cli.Shell;
using Vaiven.Formats.Output;

namespace Vaiven.Cli.Datasets;

internal static class DatasetCommands
{
    private const string CreateExample = "dataset create sf --time-zone America/Los_Angeles";

    private static readonly Argument<string> Name = new("NAME") { Description = "The dataset's name" };
    private static readonly Option<string> TimeZone = new("--time-zone")
    {
        Description = "The zone of times written without an offset [default: UTC]",
        HelpName = "IANA",
    };
    private static readonly Option<bool> Yes = new("--yes") { Description = "Confirm that its rows are to be deleted" };
    private static readonly Option<int?> Top = OptionTypes.Number("--top", "The most rows to show [default: all]");

    private static readonly Option<string> GridText = new("--grid")
    {
        Description = "The grid's north-west corner and cell size in degrees [default: chosen from the first positions]",
        HelpName = "WEST,NORTH,DLON,DLAT",
    };

    public static Command Create() => new VaivenCommand("dataset", "Create, list and drop datasets", CreateExample, "dataset list")
    {
        new VaivenCommand(
            "create",
            "Create a dataset with its own time zone and grid",
            CreateExample,
            "dataset create sf --grid=-123.2,38.4,0.005683,0.004492")
        {
            Name, TimeZone, GridText,
        }.Runs(RunCreate),
        new VaivenCommand("list", "List the datasets", "dataset list --format csv") { Top }.Runs(RunList),
        new VaivenCommand("drop", "Delete a dataset with all its rows", "dataset drop demo --yes") { Name, Yes }.Runs(RunDrop),
    };

    public static void WriteTable(IReadOnlyList<DatasetInfo> datasets, TextWriter output) => new TextTable<DatasetInfo>(datasets)
        .Text("Dataset", dataset => dataset.Name)
        .Text("Time zone", dataset => dataset.TimeZone)
        .Number("Trips", dataset => dataset.Trips)
        .Text("First drop-off", dataset => Shown.Time(dataset.Spans.Trips?.From))
        .Text("Last drop-off", dataset => Shown.Time(dataset.Spans.Trips?.To))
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
        var zone = run.Get(TimeZone) is { } id ? DatasetZone.Named(id).Id : null;
        var grid = run.Get(GridText) is { } text ? Grid.Parse(text) : null;
        var dataset = await (await run.Connect()).CreateDatasetAsync(name, zone, grid, run.Cancellation);
        await run.Printer.Print(View.Of(dataset, [dataset], output => WriteTable([dataset], output)));
    }

    private static async Task RunList(Invocation run)
    {
        run.Printer.HasNoPlaces();
        var all = run.HasStore ? await (await run.Connect()).ListDatasetsAsync(run.Cancellation) : [];
        DatasetInfo[] datasets = [.. all.Take(run.Get(Top) ?? int.MaxValue)];
        await run.Printer.Print(View.Of(datasets, datasets, output => WriteTable(datasets, output)) with
        {
            Json = () => new JsonObject { ["rows"] = new JsonArray([.. datasets.Select(AnswerJson.Of)]) },
            Notes = NotesOn(datasets, run),
        });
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
        await run.Printer.Print(View.Outcome($"Dropped dataset {name}.", new JsonObject { ["dropped"] = name }));
    }
}
