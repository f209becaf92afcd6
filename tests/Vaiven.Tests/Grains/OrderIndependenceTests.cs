using Vaiven.Client.Datasets;

namespace Vaiven.Tests.Grains;

/// <summary>Guarantees 2, 3 and 4: whatever the order, batches, repeats, silos and restarts, every answer is the brute-force one.</summary>
public class OrderIndependenceTests
{
    private const int All = 1000;

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Answers_ShuffledSplitAndRepeatedInput_MatchBruteForce(int silos)
    {
        await using var engine = new TestEngine(silos);
        await engine.InitializeAsync();
        var cases = new List<(string Dataset, BruteForce Expected)>();
        var rowsCompared = 0;
        for (var seed = 0; seed < Seeded.Rounds(24); seed++)
        {
            var random = new Random((1000 * silos) + seed);
            var zone = seed % 2 == 0 ? "UTC" : "America/New_York";
            var dataset = await engine.NewDataset(zone);
            var trips = Trips(random, count: seed % 6 == 0 ? 5 : 250);
            PlainTrip[] arrivals = [.. trips, .. random.GetItems(trips, trips.Length / 3)];
            random.Shuffle(arrivals);

            // Some loads run forward in time, so that the horizon moves and the entities forget.
            if (seed % 3 == 1)
                arrivals = [.. arrivals.OrderBy(trip => trip.Dropoff.AddMinutes(random.Next(90)))];

            var loaded = new List<PlainTrip>();
            BruteForce expected = null!;
            foreach (var batch in arrivals.Chunk(random.Next(arrivals.Length / 6, arrivals.Length) + 1))
            {
                var before = loaded.Distinct().Count();
                loaded.AddRange(batch);
                var reports = await Task.WhenAll(batch.Chunk((batch.Length / 2) + 1).Select(dataset.Load));
                Assert.Equal(loaded.Distinct().Count() - before, reports.Sum(report => report.Accepted));

                if (random.Next(4) == 0)
                    await engine.Forget(dataset, random.GetItems(["cell", "taxi", "partition"], 2));
                expected = new BruteForce(loaded, TimeZoneInfo.FindSystemTimeZoneById(zone));
                rowsCompared += await CheckMoment(dataset, expected, at: null);
            }
            rowsCompared += await CheckPast(dataset, expected, random, trips);
            await CheckEntities(dataset, expected);
            cases.Add((dataset.Name, expected));
        }

        await engine.Restart();
        foreach (var (dataset, expected) in cases)
            await CheckMoment(engine.Client.Dataset(dataset), expected, at: null);
        Assert.True(rowsCompared > 2000, $"Only {rowsCompared} rows were compared.");
    }

    /// <summary>
    /// Few taxis, places and fares, and times on five-minute marks, so that ties and the windows' edges are common.
    /// Most end around a UTC midnight; some overlap, last many hours, lie weeks back or stray ahead.
    /// </summary>
    private static PlainTrip[] Trips(Random random, int count)
    {
        var midnight = PlainTrip.Noon.Date.AddDays(1);
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            var dropoff = midnight
                .AddMinutes(5 * random.Next(random.Next(3) == 0 ? -50 : -8, 5))
                .AddSeconds(random.Next(8) == 0 ? random.Next(-1, 2) : 0);
            dropoff = random.Next(100) switch
            {
                < 20 => dropoff.AddDays(-7 * random.Next(1, 7)),
                20 => dropoff.AddHours(random.Next(1, 900)),
                _ => dropoff,
            };
            var minutes = 5 * random.Next(1, random.Next(6) == 0 ? 289 : 8);
            var taxi = random.Next(12) == 0 ? "" : $"T/{random.Next(40)}";
            return new PlainTrip(
                taxi, dropoff.AddMinutes(-minutes), dropoff, Spot(0.1m), Spot(0.2m), 5 * random.Next(1, 5), random.Next(3) * 0.25m);
        })];

        Spot Spot(decimal across) => random.Next(8) == 0
            ? new Spot(0, 0, random.Next(1, 3))
            : Support.Spot.In(149 + random.Next(3), 99 + random.Next(2), across + (0.5m * random.Next(2)));
    }

    private static async Task<int> CheckMoment(DatasetClient dataset, BruteForce expected, DateTime? at)
    {
        var (rows, moment) = (0, at is { } time ? Moment.Instant(time) : default(Moment?));
        foreach (var rules in new[] { TripRules.Standard, TripRules.Debs })
        {
            var routes = await dataset.Trips.RoutesAsync(new() { At = moment, Rules = rules, Top = All });
            Assert.Equal(at ?? expected.Clock, routes.At!.Value.UtcDateTime);
            Assert.Equal(expected.Routes(at ?? expected.Clock, rules == TripRules.Debs), Lines(routes));

            var minTrips = 1 + (routes.Rows.Count % 2);
            var profit = await dataset.Trips.ProfitAsync(new() { At = moment, Rules = rules, Top = All, MinTrips = minTrips });
            Assert.Equal(expected.Profit(at ?? expected.Clock, rules == TripRules.Debs, minTrips), Lines(profit));
            rows += routes.Rows.Count + profit.Rows.Count;
        }
        return rows;
    }

    private static async Task<int> CheckPast(DatasetClient dataset, BruteForce expected, Random random, PlainTrip[] trips)
    {
        var rows = await CheckMoment(dataset, expected, expected.Clock);
        foreach (var trip in random.GetItems(trips, 3))
            rows += await CheckMoment(dataset, expected, trip.Dropoff.AddMinutes(5 * random.Next(7)));

        // The first two are the busy minutes in UTC, across midnight, and the last is the same in New York.
        foreach (var (weekday, time) in new[]
        {
            (DayOfWeek.Friday, new TimeOnly(23, 55)),
            (DayOfWeek.Saturday, new TimeOnly(0, 10)),
            (DayOfWeek.Friday, new TimeOnly(20, 0)),
        })
        {
            var day = new TypicalDay(random.Next(4, 7), weekday, time);
            Assert.Equal(expected.Routes(day), Lines(await dataset.Trips.RoutesAsync(new() { TypicalDay = day, Top = All })));
            Assert.Equal(expected.Profit(day), Lines(await dataset.Trips.ProfitAsync(new() { TypicalDay = day, Top = All })));
        }
        return rows;
    }

    private static async Task CheckEntities(DatasetClient dataset, BruteForce expected)
    {
        foreach (var id in Enumerable.Range(30, 11).Select(number => $"T/{number}"))
        {
            var taxi = await dataset.Trips.TaxiAsync(id);
            Assert.Equal(expected.Taxi(id), $"{taxi.State} {taxi.Place} {taxi.Trips} {BruteForce.Show(taxi.Earnings)}");
        }
        foreach (var x in new[] { 149, 150, 152 })
        {
            var cell = await dataset.Trips.CellAsync($"{x}.100");
            Assert.Equal(expected.Cell(x, 100), $"{cell.Pickups} {cell.Dropoffs} {BruteForce.Show(cell.Earnings)} {cell.EmptyTaxis}");
        }
    }

    private static IEnumerable<string> Lines(RouteRanking ranking) =>
        ranking.Rows.Select(row => $"{row.From} {row.To} {row.Trips} {row.Score}");

    // The nudge keeps a value that ends in an exact half from rounding two ways.
    private static IEnumerable<string> Lines(ProfitRanking ranking) => ranking.Rows.Select(row =>
        $"{row.Place} {BruteForce.Show(row.Profit + 1e-9)} {BruteForce.Show(row.Earnings + 1e-9)} {row.Trips} {BruteForce.Show(row.EmptyTaxis + 1e-9)}");
}
