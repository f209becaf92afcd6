using Vaiven.Analytics.Fleet.Alerts;
using Vaiven.Contracts.Fleet;
using static Vaiven.Tests.Support.AnyFleet;

namespace Vaiven.Tests.Grains;

/// <summary>Questions that read only a part of the history, held to the answer from all of it.</summary>
public sealed class FleetHistoryTests(TwoSilos engine) : IClassFixture<TwoSilos>
{
    private static readonly DateTimeOffset Start = new(2024, 5, 3, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task AlertsAndHours_OfARange_AreThatPartOfTheWholeHistorys()
    {
        var (dataset, random) = (await engine.NewFleet(), new Random(1));
        await dataset.Load(Positions(seed: 1, Start, TimeSpan.FromDays(4)));
        var (alerts, hours) = ((await dataset.Fleet.AlertsAsync()).Rows, await dataset.Fleet.HoursAsync().ToListAsync());

        for (var round = 0; round < Seeded.Rounds(25); round++)
        {
            var from = Start.AddMinutes(random.Next(-600, 5 * 1440));
            var to = from.AddMinutes(random.Next(2) * random.Next(600));
            var window = new TimeWindow(UnixTime.From(from), UnixTime.From(to));
            Assert.Equal(
                alerts.Where(alert => window.Overlaps(VehicleAlerts.SpanOf(alert))),
                (await dataset.Fleet.AlertsAsync(new() { From = Moment.Instant(from), To = Moment.Instant(to) })).Rows);
        }
        var fifth =
            new HoursQuestion { From = Moment.Instant(Start.AddDays(2)), To = Moment.Instant(Start.AddDays(3).AddMilliseconds(-1)) };
        Assert.Equal(hours.Where(day => day.Day.Day == 5), await dataset.Fleet.HoursAsync(fifth).ToListAsync());
        Assert.Contains(alerts, alert => alert.Kind == AlertKind.DrivingTime);
    }

    [Fact]
    public async Task Frames_WithinTheHorizon_ComeFromTheVehiclesGrains_AlsoOnceTheyAreLost()
    {
        var dataset = await engine.NewFleet();
        var positions = Positions(seed: 2, Start, TimeSpan.FromHours(6));
        await dataset.Load(positions);
        var from = DateTimeOffset.FromUnixTimeMilliseconds(positions[^1].Time.Milliseconds).AddMinutes(-20);
        var question = new FrameQuestion { Vehicle = positions[^1].Vehicle };
        var wanted = await dataset.Fleet.FramesAsync(question).Where(frame => frame.Time >= from).ToListAsync();

        foreach (var lost in new[] { "nothing", "vehicle" })
        {
            await engine.Forget(dataset, lost);
            engine.Calls.Clear();
            Assert.Equal(wanted, await dataset.Fleet.FramesAsync(question with { From = Moment.Instant(from) }).ToListAsync());
            Assert.Equal((true, false), (engine.Calls.Contains("vehicle.Scan"), engine.Calls.Contains("partition.Scan")));
        }
    }

    [Fact]
    public async Task Vehicles_AfterTheirSummaryIsLost_ReadOnlyThePartitionsThatChangedSinceItWasStored()
    {
        var dataset = await engine.NewDataset();
        await dataset.Load(Enumerable.Range(0, 101_000).Select(second => Speeder("old", Start.AddSeconds(second))));
        await dataset.Fleet.VehiclesAsync();
        await dataset.Load(Speeder("new", Start.AddDays(9)));

        await engine.Forget(dataset, "digest");
        engine.Calls.Clear();
        var newest = (await dataset.Fleet.VehiclesAsync()).Rows;

        Assert.Equal([Start.AddDays(9), Start.AddSeconds(100_999)], newest.Select(frame => frame.Time));
        Assert.Single(engine.Calls, "partition.Digest");
    }
}
