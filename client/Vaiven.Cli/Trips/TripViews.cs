using System.Globalization;
using NetTopologySuite.Geometries;
using Vaiven.Cli.Shell;
using Vaiven.Client.Datasets;
using Vaiven.Contracts.Trips;
using Vaiven.Formats.Output;

namespace Vaiven.Cli.Trips;

/// <summary>How each answer about trips is shown.</summary>
internal static class TripViews
{
    private const string Money = "N2";

    public static View Of(RouteRanking ranking, RouteQuestion question, DatasetClient dataset) => View.Of(ranking, ranking.Rows, output =>
    {
        output.WriteLine(Title("Busiest routes", question, ranking.At));
        new TextTable<RouteRow>(ranking.Rows)
            .Text("From", row => Named(row.From, row.FromName))
            .Text("To", row => Named(row.To, row.ToName))
            .Number("Trips", row => row.Trips)
            .Number("Score", row => row.Score)
            .WriteTo(output);
    }) with
    {
        Notes = ranking.Notes,
        Shapes = () => Lines(dataset, ranking.Rows.Select(row => row.From), ranking.Rows.Select(row => row.To)),
    };

    public static View Of(ProfitRanking ranking, ProfitQuestion question, DatasetClient dataset) => View.Of(ranking, ranking.Rows, output =>
    {
        output.WriteLine(Title("Most profitable places", question, ranking.At));
        new TextTable<ProfitRow>(ranking.Rows)
            .Text("Place", row => Named(row.Place, row.Name))
            .Number("Profit (per taxi)", row => row.Profit, Money)
            .Number(
                question.Rules == TripRules.Debs ? "Earnings (median per trip)" : "Earnings (mean per trip)", row => row.Earnings, Money)
            .Number("Trips", row => row.Trips)
            .Number("Empty taxis", row => row.EmptyTaxis, question.TypicalDay is null ? "N0" : "N2")
            .WriteTo(output);
    }) with
    {
        Notes = ranking.Notes,
        Shapes = async () =>
            (await dataset.Areas.ShapesAsync(ranking.Rows.Select(row => row.Place), question.Rules == TripRules.Debs))
                .Select(AnswerGeoJson.Outline),
    };

    public static View Of(TaxiReport taxi, DatasetClient dataset) => View.Of(taxi, [taxi], output =>
    {
        output.WriteLine(Messages.Printable($"Taxi {taxi.Taxi}{At(taxi.At)}"));
        new TextTable<TaxiReport>(taxi.State == TaxiState.Unknown ? [] : [taxi])
            .Text(
                "State",
                row => row.State switch { TaxiState.Empty => "empty", TaxiState.Occupied => "occupied", _ => "not seen for 30 minutes" })
            .Text("Last place", row => Named(row.Place, row.Name))
            .Text("Last drop-off", row => Shown.Time(row.LastDropoff))
            .Number("Trips today", row => row.Trips)
            .Number("Earnings today (fares + tips)", row => row.Earnings, Money)
            .Number("Occupied (%)", row => 100 * row.OccupiedShare)
            .WriteTo(output);
    }) with
    {
        Notes = taxi.Notes,
        Shapes = async () => [taxi.Place is null ? null : AnswerGeoJson.Outline((await dataset.Areas.ShapesAsync([taxi.Place]))[0])],
    };

    public static View Of(CellReport cell, DatasetClient dataset) => View.Of(cell, cell.Rows, output =>
    {
        output.WriteLine(Messages.Printable($"The last 30 minutes in {Named(cell.Place, cell.Name)}{At(cell.At)}"));
        new TextTable<CellReport>([cell])
            .Number("Pickups", row => row.Pickups)
            .Number("Drop-offs", row => row.Dropoffs)
            .Number("Earnings (fares + tips)", row => row.Earnings, Money)
            .Number("Empty taxis", row => row.EmptyTaxis)
            .WriteTo(output);
        new TextTable<Destination>(cell.Rows)
            .Text("Destination", row => Named(row.To, row.ToName))
            .Number("Trips", row => row.Trips)
            .WriteTo(output);
    }) with
    {
        Notes = cell.Notes,
        Shapes = () => Lines(dataset, cell.Rows.Select(_ => cell.Place), cell.Rows.Select(row => row.To)),
    };

    private static string? Named(string? place, string? name) => name is null ? place : $"{place}  {name}";

    private static string At(DateTimeOffset? time) => time is null ? "" : $" at {Shown.Time(time)}";

    private static string Title(string what, TripQuestion question, DateTimeOffset? at) => question.TypicalDay is { } day
        ? $"{what} on a typical {day.Weekday} of {DateTimeFormatInfo.InvariantInfo.GetMonthName(day.Month)} at {day.Time:HH:mm}"
        : $"{what}{At(at)}{(question.Rules == TripRules.Debs ? ", by the DEBS rules" : "")}";

    private static async Task<IEnumerable<Geometry?>> Lines(DatasetClient dataset, IEnumerable<string> from, IEnumerable<string> to) =>
        (await dataset.Areas.ShapesAsync(from)).Zip(await dataset.Areas.ShapesAsync(to), AnswerGeoJson.Line);
}
