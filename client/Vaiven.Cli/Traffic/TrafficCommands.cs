using System.IO.Compression;
using Vaiven.Cli.Ingest;
using Vaiven.Cli.Shell;
using Vaiven.Client.Requests;
using Vaiven.Client.Traffic;
using Vaiven.Contracts.Traffic;
using Vaiven.Formats.Traffic;
using Vaiven.Silo.Embedded;

namespace Vaiven.Cli.Traffic;

internal static class TrafficCommands
{
    private static readonly Option<string> Out = new("--out")
    {
        Description = "Write the edges to a .csv, .parquet or .graphml file; .csv.gz and .graphml.gz are packed, and - prints CSV",
        HelpName = "FILE",
    };

    public static Command Create() => new VaivenCommand(
        "traffic", "Which points a city's traffic depends on, and where it is now", "traffic centrality --measure pagerank", "traffic now")
    {
        Graph(),
        Centrality(),
        Now(),
    };

    public static QuestionCommand Centrality() => QuestionCommand.Of(
        TrafficRequests.Centrality,
        Show,
        "traffic centrality --measure pagerank --min-step 30",
        "traffic centrality --measure betweenness --top 10000 --format geojson",
        "traffic centrality --measure betweenness --cutoff 0 --cell 0.001 --from 2008-05-20 --to 2008-05-20");

    public static QuestionCommand Now() =>
        QuestionCommand.Of(TrafficRequests.Now, Show, "traffic now --top 10", "traffic now --box=-122.43,37.77,-122.39,37.81 --watch");

    private static VaivenCommand Graph()
    {
        var command = QuestionCommand.Of(
            TrafficRequests.Graph, Show, "traffic graph", "traffic graph --from 2008-05-20 --to 2008-05-20 --out day.graphml");
        command.Add(Out);
        return command.Runs(run => run.Get(Out) is { } path ? Export(run, path) : command.Run(run));
    }

    private static async Task Export(Invocation run, string path)
    {
        run.Printer.HasNoPlaces();
        var format = HasEnding(".csv", ".csv.gz") || path == "-" ? GraphFormat.Csv
            : HasEnding(".graphml", ".graphml.gz") ? GraphFormat.GraphMl
            : HasEnding(".parquet") ? GraphFormat.Parquet
            : throw VaivenException.Invalid($"--out must end in .parquet, .csv[.gz] or .graphml[.gz], and \"{path}\" does not.");
        var question = TrafficRequests.GraphsOf(run.Given);
        var dataset = await run.ExistingDataset(Stay.Long);
        if (path == "-")
        {
            await StandardOutput.Write(async _ =>
            {
                var printed = await dataset.Traffic.ExportAsync(StandardOutput.Open(), format, question, progress: null, run.Cancellation);
                foreach (var note in printed.Notes)
                    Messages.Note(note);
            });
            return;
        }

        var written = await ExportCommand.WriteWhole(path, async file =>
        {
            await using var output = HasEnding(".gz") ? new GZipStream(file, CompressionLevel.Fastest) : file;
            return await ProgressBar.Show("Exporting", bar => dataset.Traffic.ExportAsync(output, format, question, bar, run.Cancellation));
        });
        var shown = TrafficRequests.Limited(written, run.Given);
        var answer = TrafficRequests.Graph.Present(shown, run.Given, dataset);
        await run.Printer.Print(new View(answer, output => Show(shown, run.Given, output)));
        Messages.Note($"Wrote {written.Rows.Sum(day => (long)day.Edges):N0} edges to {path}.");

        bool HasEnding(params string[] endings) => endings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
    }

    private static void Show(GraphList graphs, Arguments _, TextWriter output) => new TextTable<GraphSize>(graphs.Rows)
        .Text("Day", graph => $"{graph.Day:O}")
        .Number("Vertices", graph => graph.Vertices)
        .Number("Edges", graph => graph.Edges)
        .Number("Moves", graph => graph.Moves)
        .WriteTo(output);

    private static void Show(CentralityRanking ranking, Arguments _, TextWriter output)
    {
        // Four digits of the greatest mean or more, and as many decimals in every row.
        var format = $"N{(ranking.Rows is [{ Mean: > 0 } first, ..] ? Math.Max(1, 3 - (int)Math.Floor(Math.Log10(first.Mean))) : 0)}";
        new TextTable<CentralCell>(ranking.Rows)
            .Number("X", cell => cell.X, "0")
            .Number("Y", cell => cell.Y, "0")
            .Number("Lon (°)", cell => cell.Lon, "0.00000###")
            .Number("Lat (°)", cell => cell.Lat, "0.00000###")
            .Number("Mean", cell => cell.Mean, format)
            .Number("SD", cell => cell.Sd, format)
            .Number($"Days (of {ranking.Days})", cell => cell.Days)
            .WriteTo(output);
    }

    private static void Show(TileRanking ranking, Arguments _, TextWriter output)
    {
        if (ranking.Rows.Count > 0)
            output.WriteLine($"Traffic in the 15 minutes up to {Shown.Time(ranking.At)}");
        new TextTable<BusyTile>(ranking.Rows)
            .Number("Lat (°)", tile => tile.Lat, "F4")
            .Number("Lon (°)", tile => tile.Lon, "F4")
            .Number("Vehicles", tile => tile.Vehicles)
            .Number("Mean speed (km/h)", tile => tile.MeanSpeedKmh, "F1")
            .WriteTo(output);
    }
}
