using Vaiven.Cli.Shell;
using Vaiven.Client.Datasets;
using Vaiven.Client.Requests;
using Vaiven.Client.Telecom;
using Vaiven.Contracts.Telecom;

namespace Vaiven.Cli.Telecom;

/// <summary>The answers about antennas and their clients, for people.</summary>
internal static class TelecomViews
{
    /// <summary>The rows of a long table that are shown unless <c>--top</c> is given.</summary>
    public const int Glimpse = 50;

    public static void Show(TelecomModel model, Arguments _, TextWriter output)
    {
        var isRaw = model.RawCounts == true;
        foreach (var cluster in model.Rows)
        {
            output.WriteLine(
                $"{Word(cluster.Label)}: {cluster.Pairs:N0} pairs, with {cluster.WorkingHoursShare:0%} of their weight in working hours");
            var hours = cluster.Centroid.Select((weight, hour) => (WeekHours.WeekdayOf(hour), hour % WeekHours.PerDay, weight));
            WeekHeatMap.Write(output, hours, isRaw ? "N2" : "0.0%");
            output.WriteLine();
        }

        if (model.Rows.Count > 0)
        {
            output.WriteLine(
                $"Inertia {model.Inertia:N2}, on the {(isRaw ? "counts" : "shares")} of pairs with {model.MinEvents:N0} or more events.");
        }
    }

    public static TextTable<PairRow> Table(IReadOnlyList<PairRow> pairs) => new TextTable<PairRow>(pairs)
        .Text("Client", pair => pair.Client)
        .Text("Antenna", pair => pair.Antenna)
        .Text("City", pair => pair.City ?? TelecomTables.Unknown)
        .Number("Events", pair => pair.Events)
        .Text("Label", pair => Word(pair.Label));

    public static void Show(AntennaReport report, Arguments given, TextWriter output)
    {
        if (report is AntennaUsage usage)
            Show(usage, given, output);
        else
            Show((AntennaList)report, given, output);
    }

    public static void Show(GroupReport<SegmentRow> segments, Arguments _, TextWriter output) => new TextTable<SegmentRow>(segments.Rows)
        .Text("Segment", row => row.Segment)
        .Number("Clients", row => row.Clients)
        .Number("Events", row => row.Events)
        .WriteTo(output);

    public static void Show(GroupReport<FlowRow> flows, Arguments given, TextWriter output) =>
        WriteFirst(flows.Rows, given, output, table => table
        .Text("Home", row => row.Home)
        .Text("Work", row => row.Work)
        .Number("Clients", row => row.Clients));

    private static void Show(AntennaList antennas, Arguments given, TextWriter output)
    {
        WriteFirst(antennas.Rows, given, output, table => table
            .Text("Antenna", row => row.Antenna)
            .Text("City", row => row.City ?? TelecomTables.Unknown)
            .Number("Events", row => row.Events)
            .Number("Clients", row => row.Clients)
            .Text("Label", row => Word(row.Label))
            .Number("Home (%)", row => 100 * row.HomeShare)
            .Number("Work (%)", row => 100 * row.WorkShare)
            .Text("Busiest", row => Clock(row.BusiestHour))
            .Text("Quietest", row => Clock(row.QuietestHour))
            .Number("Load (× usual)", row => row.Load, "N2"));
        if (antennas.Rows.Any(row => row.Load is not null))
            output.WriteLine($"The load is of the hour up to {Shown.Time(antennas.At)}.");
    }

    private static void Show(AntennaUsage usage, Arguments given, TextWriter output)
    {
        var isOfOne = given.Has(TelecomRequests.Antenna);
        if (usage.By == UsagePeriod.HourOfWeek && usage.Rows.Count > 0)
        {
            output.WriteLine($"Events by the hour of the week{(isOfOne ? "" : ", at all these antennas")}");
            WeekHeatMap.Write(output, usage.Totals.Select(hour => (hour.Weekday!.Value, hour.Hour!.Value, (double)hour.Events)));
        }

        WriteFirst(usage.Rows, given, output, table => table
            .Text("Antenna", row => row.Antenna)
            .Text("City", row => row.City ?? TelecomTables.Unknown)
            .Text("Weekday", row => row.Weekday?.ToString())
            .Text("Hour", row => Clock(row.Hour))
            .Number("Events", row => row.Events));
    }

    private static void WriteFirst<TRow>(
        IReadOnlyList<TRow> rows, Arguments given, TextWriter output, Func<TextTable<TRow>, TextTable<TRow>> columns)
    {
        var shown = given.Has(DatasetRequests.Top) ? rows : [.. rows.Take(Glimpse)];
        columns(new TextTable<TRow>(shown)).WriteTo(output);
        if (shown.Count < rows.Count)
            output.WriteLine($"These are the first {Glimpse} of {rows.Count:N0}. --top N shows more, and --format csv shows all.");
    }

    private static string? Clock(int? hour) => hour is null ? null : $"{hour:00}:00";

    private static string? Word(PlaceLabel? label) => label?.ToString().ToLowerInvariant();
}
