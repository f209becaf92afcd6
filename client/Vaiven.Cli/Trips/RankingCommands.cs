using System.Globalization;
using Vaiven.Cli.Shell;
using Vaiven.Contracts.Trips;
using Vaiven.Silo.Embedded;

namespace Vaiven.Cli.Trips;

/// <summary><c>routes</c> and <c>profit</c>, which take the same moments and rules.</summary>
internal static class RankingCommands
{
    private static readonly Option<Moment?> At = OptionTypes.Time("--at", "The moment to ask about [default: the dataset's clock]");
    private static readonly Option<TripRules?> Rules =
        OptionTypes.Choice<TripRules>("--rules", "How trips are counted [default: standard]");
    private static readonly Option<int?> Top = OptionTypes.Number("--top", "The most rows to show [default: 10]");
    private static readonly Option<int?> MinTrips =
        OptionTypes.Number("--min-trips", "Hide places with fewer counted trips [default: 1]", least: 0);
    private static readonly Option<bool> Watch = new("--watch") { Description = "Print the answer again each time that it changes" };

    private static readonly Option<int?> Month = OptionTypes.Of<int>(
        "--month", "M", "A typical day: its month", "a month from 1 to 12, or its name", text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out var month) && month is >= 1 and <= 12
                ? month
                : OptionTypes.NameAmong(DateTimeFormatInfo.InvariantInfo.MonthNames, text) + 1);

    private static readonly Option<DayOfWeek?> Weekday = OptionTypes.Of<DayOfWeek>(
        "--weekday",
        "DAY",
        "A typical day: its day of the week",
        "a day such as friday",
        text => (DayOfWeek?)OptionTypes.NameAmong(Enum.GetNames<DayOfWeek>(), text));

    private static readonly Option<TimeOnly?> Time = OptionTypes.Of<TimeOnly>(
        "--time", "HH:MM", "A typical day: its time of day", "a time of day such as 18:30", text =>
            TimeOnly.TryParseExact(text, ["H:mm", "H:mm:ss"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
                ? time
                : null);

    public static Command Routes() => new VaivenCommand(
        "routes",
        "The busiest routes of the last 30 minutes",
        "routes",
        "routes --at 2013-01-01T00:30 --rules debs",
        "routes --month 5 --weekday friday --time 18:30")
    {
        At, Month, Weekday, Time, Rules, Top, Watch,
    }.Runs(async run =>
    {
        var question = Fill(new RouteQuestion(), run);
        var dataset = await run.ExistingDataset(run.Get(Watch) ? Stay.Long : Stay.Brief);
        await Answer(
            run,
            () => dataset.Trips.RoutesAsync(question, run.Cancellation),
            dataset.Trips.WatchRoutesAsync(question, run.Cancellation),
            ranking => TripViews.Of(ranking, question, dataset));
    });

    public static Command Profit() => new VaivenCommand(
        "profit",
        "The places where a taxi earns most",
        "profit --min-trips 5",
        "profit --watch --format json",
        "profit --month 5 --weekday friday --time 18:30")
    {
        At, Month, Weekday, Time, Rules, Top, MinTrips, Watch,
    }.Runs(async run =>
    {
        var question = Fill(new ProfitQuestion { MinTrips = run.Get(MinTrips) ?? 1 }, run);
        var dataset = await run.ExistingDataset(run.Get(Watch) ? Stay.Long : Stay.Brief);
        await Answer(
            run,
            () => dataset.Trips.ProfitAsync(question, run.Cancellation),
            dataset.Trips.WatchProfitAsync(question, run.Cancellation),
            ranking => TripViews.Of(ranking, question, dataset));
    });

    private static async Task Answer<TAnswer>(
        Invocation run, Func<Task<TAnswer>> ask, IAsyncEnumerable<TAnswer> changes, Func<TAnswer, View> view)
    {
        if (!run.Get(Watch))
        {
            await run.Printer.Print(view(await ask()));
            return;
        }
        await run.UntilStopped(async () =>
        {
            await foreach (var answer in changes)
                await run.Printer.Print(view(answer));
        });
    }

    private static TQuestion Fill<TQuestion>(TQuestion blank, Invocation run)
        where TQuestion : TripQuestion
    {
        var question = blank with
        {
            At = run.Get(At),
            Rules = run.Get(Rules) ?? blank.Rules,
            Top = run.Get(Top) ?? blank.Top,
            TypicalDay = (run.Get(Month), run.Get(Weekday), run.Get(Time)) switch
            {
                (null, null, null) => null,
                ({ } month, { } weekday, { } time) => new TypicalDay(month, weekday, time),
                _ => throw VaivenException.Invalid("A typical day needs all of --month, --weekday and --time."),
            },
        };
        question.Check();
        return question;
    }
}
