using NetTopologySuite.Geometries;
using Vaiven.Client.Datasets;
using Vaiven.Client.Ingest;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Telecom;
using Vaiven.Formats.Output;

namespace Vaiven.Client.Telecom;

/// <summary>What the console and the HTTP API both offer for an operator.</summary>
internal static class TelecomRequests
{
    public static readonly Parameter<int?> MinGroup =
        Parameter.Whole("min-group", $"Leave out rows of fewer clients than this [default: {GroupQuestion.UsualMinGroup}]");

    public static readonly Parameter<string?> Antenna = Parameter.Text("antenna", "ID", "Only this antenna");

    private static readonly Parameter<int?> Top = DatasetRequests.Top;
    private static readonly Parameter<Moment?> From = Parameter.Time("from", "The earliest event");
    private static readonly Parameter<Moment?> To = ExportKind.Latest;
    private static readonly Parameter<string?> Client = Parameter.Text("client", "ID", "Only this client");
    private static readonly Parameter<string?> City = Parameter.Text("city", "NAME", "Only the antennas of this city, or of \"unknown\"");
    private static readonly Parameter<bool?> RawCounts = Parameter.Flag("raw-counts", "Do not scale each pair's vector to sum to 1");
    private static readonly Parameter<int?> Seed = Parameter.Whole("seed", "Decides where the clusters start [default: 0]", least: 0);
    private static readonly Parameter<FlowEnds?> Ends = Parameter.Choice<FlowEnds>("by", "What flows run between [default: antenna]");

    private static readonly Parameter<int?> K = Parameter.Whole(
        "k", "The number of clusters [default: 2]", TelecomTrainingOptions.FewestClusters, TelecomTrainingOptions.MostClusters);

    private static readonly Parameter<int?> MinEvents = Parameter.Whole(
        "min-events", $"The fewest events of a pair that is learnt from, or labelled [default: {TelecomTrainingOptions.UsualMinEvents}]");

    private static readonly Parameter<UsagePeriod?> Period = Parameter.Choice(
        "by",
        "Give each antenna's events per period instead",
        ("hour", UsagePeriod.Hour),
        ("weekday", UsagePeriod.Weekday),
        ("hour-of-week", UsagePeriod.HourOfWeek));

    private static readonly Parameter<ClientTrait?> Trait = Parameter.Choice(
        "by",
        "What makes the segments (required)",
        ("age", ClientTrait.Age),
        ("gender", ClientTrait.Gender),
        ("nationality", ClientTrait.Nationality),
        ("civil-status", ClientTrait.CivilStatus),
        ("level", ClientTrait.Level));

    private static readonly Parameter<PlaceLabel?> Label = Parameter.Choice(
        "label", "Only pairs with this label", ("home", PlaceLabel.Home), ("work", PlaceLabel.Work), ("other", PlaceLabel.Other));

    public static readonly IngestKind[] Tables =
    [
        .. Enum.GetValues<TelecomTable>().Select(table => new IngestKind(
            TelecomClient.NameOf(table),
            table == TelecomTable.Cities ? [IngestKind.Replace] : [IngestKind.Replace, .. IngestKind.ColumnNames],
            given => (dataset, inputs, _, stop) =>
                dataset.Telecom.IngestAsync(table, inputs, given.Is(IngestKind.Replace), IngestKind.LayoutOf(given), stop))
        {
            UsualName = TelecomClient.NameOf(table),
        }),
    ];

    public static readonly Question<TelecomModel> Train =
        new("telecom train", "Learn home and work from when clients use each antenna", K, MinEvents, RawCounts, From, To, Seed)
        {
            Doing = "Training",
            Writes = true,
            Read = given => (dataset, stop) => dataset.Telecom.TrainAsync(
                new TelecomTrainingOptions
                {
                    K = given.Get(K) ?? TelecomTrainingOptions.FewestClusters,
                    MinEvents = given.Get(MinEvents) ?? TelecomTrainingOptions.UsualMinEvents,
                    RawCounts = given.Is(RawCounts),
                    From = given.Get(From),
                    To = given.Get(To),
                    Seed = given.Get(Seed) ?? 0,
                },
                dataset.Progress,
                stop),
            Present = (model, _, _) => Present(model),
        };

    public static readonly Question<TelecomModel> Model = new("telecom model", "The stored clusters, each as a week of hours", Top)
    {
        Read = given => async (dataset, stop) => await dataset.Telecom.ModelAsync(stop) is var model && given.Get(Top) is { } top
            ? model with { Rows = [.. model.Rows.Take(top)] }
            : model,
        Present = (model, _, _) => Present(model),
    };

    public static readonly LongList<PairRow> Pairs = new(
        "telecom pairs",
        "What each antenna is to each client who has enough events there",
        [Client, Antenna, From, To],
        (given, dataset, stop) => dataset.Telecom.PairsAsync(
            new() { Client = given.Get(Client), Antenna = given.Get(Antenna), From = given.Get(From), To = given.Get(To) }, stop))
    {
        WhyEmpty = _ =>
            "No pair with enough events matches. Ids are matched exactly, and \"vaiven telecom model\" says how many are enough.",
    };

    public static readonly Question<AntennaReport> Antennas =
        new("telecom antennas", "Each antenna's label, busy hours and load, busiest first", Period, Antenna, City, From, To, Top)
        {
            CanWatch = true,
            HasPlaces = true,
            Read = given =>
            {
                var question = new AntennaQuestion
                {
                    Antenna = given.Get(Antenna),
                    City = given.Get(City),
                    From = given.Get(From),
                    To = given.Get(To),
                    Top = given.Get(Top),
                };
                return async (dataset, stop) => given.Get(Period) is { } by
                    ? await dataset.Telecom.UsageAsync(by, question, stop)
                    : await dataset.Telecom.AntennasAsync(question, stop);
            },
            Present = (report, _, _) => report switch
            {
                AntennaList list => Placed(report, list.Rows, row => PointAt(row.Lon, row.Lat), list.Notes),
                AntennaUsage usage => Placed(report, usage.Rows, row => PointAt(row.Lon, row.Lat), usage.Notes),
                _ => throw new ArgumentOutOfRangeException(nameof(report)),
            },
        };

    public static readonly Question<GroupReport<SegmentRow>> Segments =
        new("telecom segments", "Who uses the network, a city or an antenna", Trait, Antenna, City, Label, MinGroup, Top)
        {
            Read = given =>
            {
                if (given.Has(Antenna) && given.Has(City))
                    throw VaivenException.Invalid("Give --antenna or --city, not both.");
                var by = given.Get(Trait) ?? throw VaivenException.Invalid($"Give --by, with {Trait.Takes}.");
                var question = new SegmentQuestion(by) { Antenna = given.Get(Antenna), City = given.Get(City), Label = given.Get(Label) };
                return (dataset, stop) => dataset.Telecom.SegmentsAsync(Fill(question, given), stop);
            },
            Present = (report, _, _) => Answer.Of(report, report.Rows) with { Notes = report.Notes },
        };

    public static readonly Question<GroupReport<FlowRow>> Flows =
        new("telecom flows", "How many clients go from each home to each workplace", Ends, MinGroup, Top)
        {
            HasPlaces = true,
            Read = given => (dataset, stop) =>
                dataset.Telecom.FlowsAsync(Fill(new FlowQuestion { By = given.Get(Ends) ?? FlowEnds.Antenna }, given), stop),
            Present = (report, _, _) => Placed(report, report.Rows, LineOf, report.Notes),
        };

    private static TQuestion Fill<TQuestion>(TQuestion blank, Arguments given)
        where TQuestion : GroupQuestion => blank with { MinGroup = given.Get(MinGroup) ?? blank.MinGroup, Top = given.Get(Top) };

    private static Answer Present(TelecomModel model) =>
        new(() => AnswerJson.Of(model), output => Formats.Telecom.ModelCsv.Write(output, model)) { Notes = model.Notes };

    private static Answer Placed<TAnswer, TRow>(
        TAnswer answer, IReadOnlyList<TRow> rows, Func<TRow, Geometry?> shape, IReadOnlyList<string> notes) =>
        Answer.Of(answer, rows) with { Notes = notes, Shapes = () => Task.FromResult(rows.Select(shape)) };

    private static Point? PointAt(double? lon, double? lat) => (lon, lat) is ({ } x, { } y) ? new Point(x, y) : null;

    private static LineString? LineOf(FlowRow flow) =>
        (PointAt(flow.HomeLon, flow.HomeLat), PointAt(flow.WorkLon, flow.WorkLat)) is ({ } home, { } work)
            ? new LineString([home.Coordinate, work.Coordinate])
            : null;
}
