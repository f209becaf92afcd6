using System.Globalization;
using NetTopologySuite.Geometries;
using Vaiven.Analytics.Traffic;
using Vaiven.Client.Datasets;
using Vaiven.Client.Ingest;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Traffic;

namespace Vaiven.Client.Traffic;

/// <summary>What the console and the HTTP API both offer for traffic.</summary>
internal static class TrafficRequests
{
    private static readonly Parameter<Moment?> From = Parameter.Time("from", "The first day, or the earliest time");
    private static readonly Parameter<Moment?> To = ExportKind.Latest;

    private static readonly Parameter<double?> Cell = new(
        "cell", "DEGREES", "The side of a cell [default: 0.0001, about 10 m]", "degrees, such as 0.001", Number);

    private static readonly Parameter<Box?> Within = new(
        "box", "W,S,E,N", "Drop the positions outside this box first", "west, south, east and north in degrees", Box.Parse);

    private static readonly Parameter<double?> MinStep = new(
        "min-step", "METRES", "Drop shorter moves, such as the jitter of parked vehicles [default: 0]", "metres, such as 30", Number);

    private static readonly Parameter<CentralityMeasure?> Measure =
        Parameter.Choice<CentralityMeasure>("measure", "What to rank the cells by; required");

    private static readonly Parameter<int?> Cutoff = Parameter.Whole(
        "cutoff", $"For betweenness, the most edges in a path; 0 is no limit [default: {CentralityQuestion.UsualCutoff}]", least: 0);

    private static readonly Parameter<int?> Top = Parameter.Whole("top", $"The most rows to give [default: {CentralityQuestion.UsualTop}]");

    private static readonly Parameter<bool?> SkipAbsentDays =
        Parameter.Flag("skip-absent-days", "Average over the days on which a cell is in the graph, and do not count the others as 0");

    public static readonly Parameter[] GraphParameters = [From, To, Cell, Within, MinStep];

    public static readonly Question<GraphList> Graph =
        new("traffic graph", "The size of each day's graph of moves between cells", [.. GraphParameters, DatasetRequests.Top])
        {
            Doing = "Building",
            Read = given =>
            {
                var question = GraphsOf(given);
                return async (dataset, stop) => Limited(await dataset.Traffic.GraphsAsync(question, dataset.Progress, stop), given);
            },
            Present = (list, _, _) => Answer.Of(list, list.Rows) with { Notes = list.Notes },
        };

    public static readonly Question<CentralityRanking> Centrality = new(
        "traffic centrality",
        "The cells that traffic depends on, with their mean and deviation over days",
        [Measure, Cutoff, Top, SkipAbsentDays, .. GraphParameters])
    {
        Doing = "Measuring",
        HasPlaces = true,
        Read = given =>
        {
            var question = CentralityOf(given);
            return (dataset, stop) => dataset.Traffic.CentralityAsync(question, dataset.Progress, stop);
        },
        Present = (ranking, _, _) => Answer.Of(ranking, ranking.Rows) with
        {
            Notes = ranking.Notes,
            Shapes = () => Task.FromResult(ranking.Rows.Select(Geometry? (cell) => new Point(cell.Lon, cell.Lat))),
        },
    };

    public static readonly Question<TileRanking> Now =
        new("traffic now", "The vehicles and mean speed of each map tile in the last 15 minutes", Within, DatasetRequests.Top)
        {
            CanWatch = true,
            HasPlaces = true,
            Read = given => (dataset, stop) =>
                dataset.Traffic.NowAsync(new() { Box = given.Get(Within), Top = given.Get(DatasetRequests.Top) }, stop),
            Present = (ranking, _, _) => Answer.Of(ranking, ranking.Rows) with
            {
                Notes = ranking.Notes,
                Shapes = () => Task.FromResult(ranking.Rows.Select(Square)),
            },
        };

    public static GraphQuestion GraphsOf(Arguments given) => Fill(new GraphQuestion(), given);

    public static GraphList Limited(GraphList list, Arguments given) =>
        list with { Rows = [.. list.Rows.Take(given.Get(DatasetRequests.Top) ?? int.MaxValue)] };

    private static CentralityQuestion CentralityOf(Arguments given)
    {
        var measure = given.Get(Measure) ?? throw VaivenException.Invalid($"Give --measure, which is {Measure.Takes}.");
        if (given.Has(Cutoff) && measure != CentralityMeasure.Betweenness)
            throw VaivenException.Invalid("--cutoff is only for betweenness.");
        return Fill(new CentralityQuestion(measure), given) with
        {
            Cutoff = given.Get(Cutoff) ?? CentralityQuestion.UsualCutoff,
            Top = given.Get(Top) ?? CentralityQuestion.UsualTop,
            SkipAbsentDays = given.Is(SkipAbsentDays),
        };
    }

    private static TQuestion Fill<TQuestion>(TQuestion blank, Arguments given)
        where TQuestion : GraphQuestion
    {
        var question = blank with
        {
            From = given.Get(From),
            To = given.Get(To),
            CellDegrees = given.Get(Cell) ?? blank.CellDegrees,
            Box = given.Get(Within),
            MinStepMetres = given.Get(MinStep) ?? 0,
        };
        _ = question.Rules();
        return question;
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    private static Geometry? Square(BusyTile tile)
    {
        const double Half = TileTraffic.SideE7 / GeoPoint.UnitsPerDegree / 2;
        return new Polygon(new LinearRing([Corner(-1, -1), Corner(1, -1), Corner(1, 1), Corner(-1, 1), Corner(-1, -1)]));

        Coordinate Corner(int east, int north) => new(Math.Round(tile.Lon + (east * Half), 7), Math.Round(tile.Lat + (north * Half), 7));
    }
}
