using Vaiven.Cli.Shell;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Hotspots;

namespace Vaiven.Cli.Hotspots;

/// <summary>The answers about hotspots, for people.</summary>
internal static class HotspotTables
{
    private const string Money = "N2";
    private const int BusiestSlots = 5;

    public static void Show(HotspotTraining training, Arguments _, TextWriter output)
    {
        output.WriteLine(
            $"Trained by {Word(training.Method)}: {Count(training.Hotspots, "hotspot")} in {training.Slots} of {Slot.Count} slots, "
            + $"from {Count(training.Trips, "trip")}.");
        if (training.DroppedEdits > 0)
            output.WriteLine($"Dropped {Count(training.DroppedEdits, "edit")} of the old model.");
    }

    public static void Show(HotspotList list, Arguments _, TextWriter output)
    {
        output.WriteLine($"Hotspots by {Word(list.Method)}");
        Table(list.Rows).WriteTo(output);
    }

    public static void Show(HotspotRow edited, TextWriter output)
    {
        output.WriteLine($"Edited {edited.Id}{(edited.Hidden ? ", which is hidden" : "")}.");
        Table([edited]).WriteTo(output);
    }

    public static void Show(Recommendation advice, Arguments _, TextWriter output)
    {
        output.WriteLine($"Where to wait on {advice.At.DayOfWeek} at {Shown.Time(advice.At)}, by {Word(advice.Method)}");
        new TextTable<RecommendedHotspot>(advice.Rows)
            .Number("Rank", row => row.Rank)
            .Text("Hotspot", row => row.Name ?? row.Id)
            .Number("Distance (km)", row => row.DistanceKm, "N1")
            .Number("Score", row => row.Score, Money)
            .Number("Earnings (per trip)", row => row.MeanEarnings, Money)
            .Number("Empty taxis", row => row.EmptyTaxis)
            .WriteTo(output);

        // A link that a table wraps cannot be opened.
        foreach (var row in advice.Rows)
            output.WriteLine($"{row.Rank,3}  {row.Navigation}");
    }

    public static void Show(Backtest backtest, Arguments _, TextWriter output)
    {
        output.WriteLine(
            $"Trained on {Count(backtest.TrainingTrips, "trip")} before {Shown.Time(backtest.Split)}, "
            + $"and tested on {backtest.TestTrips:N0}.");
        var grid = backtest.Rows.FirstOrDefault(row => row is { Method: "grid", Capture: > 0 });
        new TextTable<BacktestRow>(backtest.Rows)
            .Text("Method", row => row.Method)
            .Number("Capture (% of earnings)", row => 100 * row.Capture, "N1")
            .Number("Times the grid's", row => row.Capture / grid?.Capture, "N2")
            .WriteTo(output);
        output.WriteLine("The capture is the test earnings that began within 150 m of their slot's ten best points.");
    }

    public static void Show(WeeklyDemand week, Arguments _, TextWriter output)
    {
        output.WriteLine("Trips by the hour of their pickup");
        WeekHeatMap.Write(output, week.Rows.Select(slot => (slot.Weekday, slot.Hour, (double)slot.Trips)));
        var busiest = week.Rows.Where(slot => slot.Trips > 0).OrderByDescending(slot => slot.Trips);
        new TextTable<DemandRow>([.. week.Rows.Count < Slot.Count ? busiest : busiest.Take(BusiestSlots)])
            .Text("Busiest", row => $"{Slot.Of(row.Weekday, row.Hour)}")
            .Number("Trips", row => row.Trips)
            .Number("Earnings per trip", row => row.EarningsPerTrip, Money)
            .Number("per minute", row => row.EarningsPerMinute, Money)
            .Number("per mile", row => row.EarningsPerMile, Money)
            .Number("per passenger", row => row.EarningsPerPassenger, Money)
            .WriteTo(output);
    }

    public static void Show(FareCorrelations study, Arguments _, TextWriter output)
    {
        output.WriteLine("Against the total paid: per trip, and summed by the feature's whole value");
        new TextTable<CorrelationRow>(study.Rows)
            .Text("Feature", row => row.Feature)
            .Number("Trips", row => row.Trips)
            .Number("r", row => row.R, "N3")
            .Number("Slope", row => row.Slope, "N3")
            .Number("Grouped r", row => row.GroupedR, "N3")
            .Number("Grouped slope", row => row.GroupedSlope, Money)
            .WriteTo(output);
    }

    private static TextTable<HotspotRow> Table(IReadOnlyList<HotspotRow> hotspots) => new TextTable<HotspotRow>(hotspots)
        .Text("Id", row => row.Id)
        .Number("Rank", row => row.Rank)
        .Text("Name", row => row.Name)
        .Number("Lat (°)", row => row.Lat, "F5")
        .Number("Lon (°)", row => row.Lon, "F5")
        .Number("Score", row => row.Score, Money)
        .Number("Trips", row => row.Trips)
        .Number("Earnings (per trip)", row => row.MeanEarnings, Money);

    private static string Word(HotspotMethod method) => $"{method}".ToLowerInvariant();

    private static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
