using System.Globalization;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Vaiven.Client.Datasets;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Hotspots;

namespace Vaiven.Client.Hotspots;

/// <summary>What the console and the HTTP API both offer for hotspots.</summary>
internal static class HotspotRequests
{
    public const string EditSummary = "Hide, show, name, score or redraw one hotspot, until its method is trained again";

    public static readonly Parameter<string?> Id =
        Parameter.Text("id", "ID", "The hotspot's id, such as density-fri-18-3") with { IsPositional = true };

    private static readonly Parameter<HotspotMethod?> Method =
        Parameter.Choice<HotspotMethod>("method", "How hotspots are found [default: density]");

    private static readonly Parameter<Moment?> From = Parameter.Time("from", "The earliest pickup");
    private static readonly Parameter<Moment?> To = Parameter.Time("to", "The latest pickup; a date includes that whole day", isEnd: true);
    private static readonly Parameter<Moment?> Split = Parameter.Time("split", "Train on pickups before it, test on the rest (required)");
    private static readonly Parameter<Moment?> At = Parameter.Time("at", "The time to wait at [default: now]");
    private static readonly Parameter<int?> Seed = Parameter.Whole("seed", "Decides where the mixture's components start [default: 0]", 0);
    private static readonly Parameter<int?> Hour = Parameter.Whole("hour", "Only this hour of the day", 0, 23);
    private static readonly Parameter<int?> Top = Parameter.Whole("top", "The most rows to give for a slot [default: 10]");
    private static readonly Parameter<int?> Busiest = Parameter.Whole("top", "Only so many slots, busiest first [default: all, in order]");
    private static readonly Parameter<bool?> Hidden = Parameter.Flag("hidden", "List the hidden hotspots instead of the others");
    private static readonly Parameter<bool?> Hide = Parameter.Flag("hide", "Neither list nor recommend it");
    private static readonly Parameter<bool?> Show = Parameter.Flag("show", "List and recommend it again");
    private static readonly Parameter<string?> Name = Parameter.Text("name", "TEXT", "Its name; an empty one gives back its area's");
    private static readonly Parameter<double?> Score = Number("score", "N", "Its score", 0, HotspotLimits.Score);
    private static readonly Parameter<double?> Lat = Number("lat", "DEGREES", "The driver's latitude (required)", -90, 90);
    private static readonly Parameter<double?> Lon = Number("lon", "DEGREES", "The driver's longitude (required)", -180, 180);

    private static readonly Parameter<double?> Radius =
        Number("radius-km", "KM", "How far away a hotspot's polygon may be [default: 8]", 0, HotspotLimits.RadiusKm);

    private static readonly Parameter<int?> Clusters =
        Parameter.Whole("clusters", "The most hotspots of a slot [default: 1000]", 1, HotspotLimits.Clusters);

    private static readonly Parameter<DayOfWeek?> Weekday = new(
        "weekday", "DAY", "Only this day of the week", "a day such as friday", text =>
            (DayOfWeek?)Parameter.NameAmong(Enum.GetNames<DayOfWeek>(), text));

    public static readonly Parameter[] EditParameters = [Id, Hide, Show, Name, Score];

    public static readonly Question<HotspotTraining> Train =
        new("hotspots train", "Learn the hotspots of each hour of the week from the stored trips", Method, From, To, Clusters, Seed)
        {
            Doing = "Training",
            Writes = true,
            Read = given => (dataset, stop) =>
                dataset.Hotspots.TrainAsync(given.Get(Method) ?? HotspotMethod.Density, OptionsOf(given), dataset.Progress, stop),
            Present = (training, _, _) => Answer.Of(training) with { Notes = training.Notes },
        };

    public static readonly Question<Backtest> Backtest = new(
        "hotspots backtest", "Measure each method on trips that it has not seen", Split, From, To, Clusters, Seed, DatasetRequests.Top)
    {
        Doing = "Backtesting",
        Read = given =>
        {
            var split = given.Get(Split)
                ?? throw VaivenException.Invalid("Give --split: the date where training ends and the test begins.");
            return async (dataset, stop) =>
            {
                var backtest = await dataset.Hotspots.BacktestAsync(split, OptionsOf(given), dataset.Progress, stop);
                return backtest with { Rows = First(backtest.Rows, given) };
            };
        },
        Present = (backtest, _, _) => Answer.Of(backtest, backtest.Rows) with { Notes = backtest.Notes },
    };

    public static readonly Question<HotspotList> List =
        new("hotspots list", "The best hotspots of one hour of the week, or of each", Method, Weekday, Hour, Top, Hidden)
        {
            HasPlaces = true,
            Read = given => (dataset, stop) => dataset.Hotspots.ListAsync(
                new HotspotQuestion
                {
                    Method = given.Get(Method),
                    Weekday = given.Get(Weekday),
                    Hour = given.Get(Hour),
                    Top = given.Get(Top) ?? 10,
                    Hidden = given.Is(Hidden),
                },
                stop),
            Present = (list, _, _) => WithPolygons(Answer.Of(list, list.Rows), list.Rows) with { Notes = list.Notes },
        };

    public static readonly Question<Recommendation> Recommend =
        new("recommend", "The best places for a free taxi to wait, near a position", Lat, Lon, At, Method, Radius, Top)
        {
            HasPlaces = true,
            CanWatch = true,
            Read = given =>
            {
                var usual = (given.Get(Lat), given.Get(Lon)) is ({ } lat, { } lon)
                    ? new RecommendQuestion(lat, lon) { At = given.Get(At), Method = given.Get(Method) }
                    : throw VaivenException.Invalid("Give the driver's position with --lat and --lon.");
                var question = usual with { RadiusKm = given.Get(Radius) ?? usual.RadiusKm, Top = given.Get(Top) ?? usual.Top };
                return (dataset, stop) => dataset.Hotspots.RecommendAsync(question, stop);
            },
            Present = (advice, _, _) => WithPolygons(Answer.Of(advice, advice.Rows), advice.Rows) with { Notes = advice.Notes },
        };

    public static readonly Question<WeeklyDemand> Demand =
        new("hotspots demand", "The trips and earnings of each hour of the week", From, To, Busiest)
        {
            Read = given => async (dataset, stop) =>
            {
                var week = await dataset.Hotspots.DemandAsync(given.Get(From), given.Get(To), stop);
                return given.Get(Busiest) is { } top
                    ? week with { Rows = [.. week.Rows.OrderByDescending(slot => slot.Trips).Take(top)] }
                    : week;
            },
            Present = (week, _, _) => Answer.Of(week, week.Rows) with { Notes = week.Notes },
        };

    public static readonly Question<FareCorrelations> Correlations =
        new("hotspots correlations", "How the total paid goes with minutes, miles and passengers", From, To, DatasetRequests.Top)
        {
            Read = given => async (dataset, stop) =>
            {
                var study = await dataset.Hotspots.CorrelationsAsync(given.Get(From), given.Get(To), stop);
                return study with { Rows = First(study.Rows, given) };
            },
            Present = (study, _, _) => Answer.Of(study, study.Rows) with { Notes = study.Notes },
        };

    /// <summary>The polygon comes apart from the arguments: from a file on the console, and as the body over HTTP.</summary>
    public static HotspotEdit EditOf(Arguments given, string? polygon) => given.Is(Hide) && given.Is(Show)
        ? throw VaivenException.Invalid("Give --hide or --show, not both.")
        : new HotspotEdit
        {
            Hidden = given.Is(Hide) ? true : given.Is(Show) ? false : null,
            Name = given.Get(Name),
            Score = given.Get(Score),
            Polygon = polygon,
        };

    public static Answer Edited(HotspotRow hotspot) => WithPolygons(Answer.Of(hotspot), [hotspot]);

    private static Answer WithPolygons(Answer answer, IEnumerable<HotspotRow> rows) =>
        answer with { Shapes = () => Task.FromResult(rows.Select(Geometry? (row) => new WKBReader().Read(row.Wkb))) };

    private static TStudyRow[] First<TStudyRow>(IEnumerable<TStudyRow> rows, Arguments given) =>
        [.. rows.Take(given.Get(DatasetRequests.Top) ?? int.MaxValue)];

    private static HotspotTrainingOptions OptionsOf(Arguments given)
    {
        var usual = new HotspotTrainingOptions { From = given.Get(From), To = given.Get(To) };
        return usual with { Clusters = given.Get(Clusters) ?? usual.Clusters, Seed = given.Get(Seed) ?? usual.Seed };
    }

    private static Parameter<double?> Number(string name, string hint, string description, double least, double most) => new(
        name, hint, description, FormattableString.Invariant($"a number from {least:N0} to {most:N0}"), text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
                ? value
                : null);
}
