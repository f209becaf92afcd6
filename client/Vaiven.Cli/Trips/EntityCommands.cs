using Vaiven.Cli.Shell;

namespace Vaiven.Cli.Trips;

/// <summary><c>taxi</c> and <c>cell</c>.</summary>
internal static class EntityCommands
{
    private static readonly Argument<string> TaxiId = new("ID") { Description = "The taxi's id, as its file writes it" };
    private static readonly Option<int?> Top = OptionTypes.Number("--top", "The most destinations to show [default: 10]");

    // Two words are taken, so that a zone needs no quotes.
    private static readonly Argument<string[]> PlaceWords = new("X.Y")
    {
        Description = "A cell such as 158.161, or a zone such as zone 161",
        Arity = new ArgumentArity(1, 2),
    };

    public static Command Taxi() =>
        new VaivenCommand("taxi", "One taxi's state, last place and day so far", "taxi T0042 --dataset demo") { TaxiId }.Runs(RunTaxi);

    public static Command Cell() =>
        new VaivenCommand("cell", "One cell or zone over the last 30 minutes", "cell 158.161", "cell zone 161 --top 3") { PlaceWords, Top }
            .Runs(RunCell);

    private static async Task RunTaxi(Invocation run)
    {
        var dataset = await run.ExistingDataset();
        await run.Printer.Print(TripViews.Of(await dataset.Trips.TaxiAsync(run.Get(TaxiId), run.Cancellation), dataset));
    }

    private static async Task RunCell(Invocation run)
    {
        var place = Place.Parse(string.Join(' ', run.Get(PlaceWords))).ToString();
        var dataset = await run.ExistingDataset();
        await run.Printer.Print(TripViews.Of(await dataset.Trips.CellAsync(place, run.Get(Top) ?? 10, run.Cancellation), dataset));
    }
}
