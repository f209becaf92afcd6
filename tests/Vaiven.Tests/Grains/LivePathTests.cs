using Vaiven.Client.Datasets;

namespace Vaiven.Tests.Grains;

public sealed class LivePathTests(ThreeSilos engine) : IClassFixture<ThreeSilos>, IDisposable
{
    public void Dispose() => (engine.Fails, engine.Holds) = (_ => false, _ => Task.CompletedTask);

    [Fact]
    public async Task Now_OnceWarm_IsAnsweredByCellAndTaxiGrainsWithoutReadingRows()
    {
        var dataset = await Warm(PlainTrip.Burst(100));
        await dataset.Load(PlainTrip.Burst(100, first: 100));
        var expected = await Answers(dataset, at: (await dataset.Trips.RoutesAsync()).At);

        engine.Fails = call => call is "partition.Scan" or "partition.RowsOf";
        engine.Calls.Clear();

        Assert.Equal(expected, await Answers(dataset));
        Assert.Equal(2 * 36, engine.Calls.Count(call => call == "cell.TallyDepartures"));
        Assert.Equal(50, engine.Calls.Count(call => call == "taxi.Tally"));
    }

    [Fact]
    public async Task Now_RowKnownOnlyToACellGrain_ShowsInTheLiveAnswerAndNotInThePast()
    {
        var dataset = await Warm(PlainTrip.Burst(3));
        var cell = (await engine.Grains(dataset, "cell"))
            .Single(grain => grain.GrainId.Key.ToString().EndsWith("/140140", StringComparison.Ordinal));
        var noon = UnixTime.From(PlainTrip.Noon);
        var planted = new Trip
        {
            Pickup = noon.JustBefore,
            Dropoff = noon,
            From = new(null, Place.Cell(280, 280)),
            To = new(null, Place.Zone(9)),
        };

        foreach (var partition in await engine.Grains(dataset, "partition"))
        {
            await engine.Cluster.Client.GetGrain<ICellGrain>(cell.GrainId)
                .Deliver(Stray($"{partition.GrainId.Key}", UnixTime.DistantPast, planted));
        }

        var now = await dataset.Trips.RoutesAsync();
        Assert.Contains(now.Rows, row => row.To == "zone 9");
        Assert.DoesNotContain(
            (await dataset.Trips.RoutesAsync(new() { At = Moment.Instant(now.At!.Value) })).Rows, row => row.To == "zone 9");
    }

    [Fact]
    public async Task Past_AnyMoment_IsAnsweredByPartitionsAlone()
    {
        var dataset = await Warm(PlainTrip.Burst(100));
        engine.Fails = call => call.StartsWith("cell.", StringComparison.Ordinal) || call.StartsWith("taxi.", StringComparison.Ordinal);

        Assert.Equal(100, await Counted(dataset, new() { At = Moment.Instant(PlainTrip.Noon.AddMinutes(10)) }));
    }

    [Fact]
    public async Task Deliver_LiveBatch_MakesOneCallPerEntityAndPartition()
    {
        var dataset = await engine.NewDataset();
        engine.Calls.Clear();

        await dataset.Load(PlainTrip.Burst(3000));

        Assert.Equal(50, engine.Calls.Count(call => call == "taxi.Deliver"));
        Assert.InRange(engine.Calls.Count(call => call == "cell.Deliver"), 36, 3 * 36);
    }

    [Fact]
    public async Task StrayRow_FarAhead_NeitherEmptiesTheWindowNorEvictsTheState()
    {
        var dataset = await Warm(PlainTrip.Burst(100));
        var before = await Answers(dataset);

        await dataset.Load([PlainTrip.At("T1", 100_000, 100_005)]);
        engine.Fails = call => call is "partition.Scan" or "partition.RowsOf";

        Assert.Equal(before, await Answers(dataset));
    }

    [Fact]
    public async Task StrayRow_BeforeAllOthers_GivesWayToThem()
    {
        var dataset = await Warm([PlainTrip.At("T1", 100_000, 100_005)]);

        await dataset.Load(PlainTrip.Burst(100));
        engine.Fails = call => call == "partition.Scan";

        Assert.Equal(100, await Counted(dataset));
    }

    [Fact]
    public async Task ReadYourWrites_SmallAndBulkLoads_AreInTheNextAnswer()
    {
        var dataset = await Warm(PlainTrip.Burst(10));
        var loaded = 10;
        foreach (var count in new[] { 1, 500, 20_000, 1, 20_000, 30 })
        {
            await dataset.Load(PlainTrip.Burst(count, first: loaded));
            Assert.Equal(loaded += count, await Counted(dataset));
        }
    }

    [Fact]
    public async Task ReadYourWrites_DeliveryFails_EntitiesFetchTheRows()
    {
        var dataset = await Warm(PlainTrip.Burst(100));
        engine.Fails = call => call.EndsWith(".Deliver", StringComparison.Ordinal);

        await dataset.Load(PlainTrip.Burst(100, first: 100));

        Assert.Equal(200, await Counted(dataset));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task ReadYourWrites_DeliveryWentToATwinOfTheEntity_TheGapIsNoticedBehindLaterDeliveries(bool partitionsRestart)
    {
        var dataset = await Warm(PlainTrip.Burst(100));
        engine.Swallows = call => call.EndsWith(".Deliver", StringComparison.Ordinal);
        await dataset.Load(PlainTrip.Burst(100, first: 100));
        engine.Swallows = _ => false;
        if (partitionsRestart)
            await engine.Forget(dataset, "partition");

        await dataset.Load(PlainTrip.Burst(100));
        await dataset.Load(PlainTrip.Burst(100, first: 200));

        Assert.Equal(300, await Counted(dataset));
    }

    [Fact]
    public async Task Now_WhileACommittedBatchIsOnItsWayToTheCells_ThePartitionAnswersWithAllOfIt()
    {
        // One taxi keeps the batch in one partition, and it has more cells than are delivered to at once.
        PlainTrip[] Spread(int minute) =>
            [.. Enumerable.Range(0, 600).Select(i => PlainTrip.At("A", 0, minute) with { From = Spot.In(1 + (i % 30), 1 + (i / 30)) })];
        var dataset = await Warm(Spread(5));
        var release = new TaskCompletionSource();
        engine.Holds = call => call == "cell.Deliver" ? release.Task : Task.CompletedTask;
        engine.Calls.Clear();
        var loading = dataset.Load(Spread(6));
        await Eventually.True(() => engine.Calls.Contains("cell.Deliver"));

        var early = (await Counted(dataset), engine.Calls.Contains("cell.TallyDepartures"));
        release.SetResult();
        await loading;

        engine.Fails = call => call is "partition.Scan" or "partition.RowsOf";
        Assert.Equal(((1200, false), 1200), (early, await Counted(dataset)));
    }

    [Fact]
    public async Task Taxi_WhileItsTripIsOnItsWay_WaitsForIt()
    {
        var dataset = await Warm([PlainTrip.At("A", 0, 5)]);
        var release = new TaskCompletionSource();
        engine.Holds = call => call == "taxi.Deliver" ? release.Task : Task.CompletedTask;
        engine.Calls.Clear();
        var loading = dataset.Load([PlainTrip.At("A", 6, 9)]);
        await Eventually.True(() => engine.Calls.Contains("taxi.Deliver"));

        var asking = dataset.Trips.TaxiAsync("A");
        await Eventually.True(() => engine.Calls.Contains("partition.Roster"));
        release.SetResult();
        await loading;

        Assert.Equal(PlainTrip.Noon.AddMinutes(9), (await asking).LastDropoff);
        Assert.DoesNotContain("partition.RowsOf", engine.Calls);
    }

    [Fact]
    public async Task Profit_OfMoreTaxisThanAQuestionWakes_IsTheSameFromThePartitions()
    {
        var dataset = await Warm([.. PlainTrip.Burst(15_000).Select((trip, i) => trip with { Taxi = $"T{i % 6000}" })]);
        engine.Calls.Clear();

        Assert.Equal(await Answers(dataset, at: (await dataset.Trips.RoutesAsync()).At), await Answers(dataset));
        Assert.DoesNotContain("taxi.Tally", engine.Calls);
        Assert.Contains("cell.TallyDepartures", engine.Calls);
    }

    [Fact]
    public async Task Retry_OnlyDuplicatesOfRowsThatWereNeverDelivered_CountsThemOnce()
    {
        var dataset = await Warm(PlainTrip.Burst(100));
        engine.Fails = call => call.EndsWith(".Deliver", StringComparison.Ordinal);
        await dataset.Load(PlainTrip.Burst(200));
        await engine.Forget(dataset, "partition");
        engine.Fails = call => call == "partition.Scan";

        Assert.Equal(200, (await dataset.Load(PlainTrip.Burst(200))).Duplicates);

        Assert.Equal(200, await Counted(dataset));
    }

    [Fact]
    public async Task Commit_ByAnActivationThatDiedBeforeDelivering_ReachesLiveAnswersWithNoRetry()
    {
        var dataset = await Warm(PlainTrip.Burst(100));
        var stream = new StreamKey((await engine.Store.Datasets.Get(dataset.Name)).Key, StreamNames.Trips);
        var key = (await engine.Store.Partitions.Overlapping(stream, TimeWindow.Always))[0].Key;
        var other = new Vaiven.Storage.Streams.PartitionStore(key, TripColumns.Schema, engine.Store, new(1 << 20));
        await other.Reload();
        var trip = (await other.Read(new RowFilter(TimeWindow.Always))).GetTrip(0);

        await other.Append(new Vaiven.Storage.Streams.SentBatch(TripColumns.ToBatch([trip with { Tip = new Cents(1) }]), Guid.NewGuid()));

        Assert.Equal(101, await Counted(dataset));
    }

    [Fact]
    public async Task Append_RetriedWithItsReceipt_ReportsTheRowsAsAccepted()
    {
        var dataset = await engine.NewDataset();
        var noon = UnixTime.From(PlainTrip.Noon);
        var partition = new PartitionKey(new StreamKey((await engine.Store.Datasets.Get(dataset.Name)).Key, StreamNames.Trips), noon.Day, 0)
            .Grain(engine.Cluster.Client);
        var (rows, receipt) = (TripColumns.ToBatch(
            [new Trip { Dropoff = noon, From = new(null, Place.Zone(1)), To = new(null, Place.Zone(2)) }]), Guid.NewGuid());

        Assert.Equal(
            (1, 1, 0),
            (await partition.Append(rows, receipt), await partition.Append(rows, receipt), await partition.Append(rows, Guid.NewGuid())));
    }

    [Theory]
    [InlineData("cell.TallyDepartures", false)]
    [InlineData("taxi.Tally", false)]
    [InlineData("partition.Roster", false)]
    [InlineData("partition.Scan", true)]
    public async Task FanOut_OnePartFails_RetriesItAndThenGivesNoAnswer(string part, bool isPast)
    {
        var dataset = await Warm(PlainTrip.Burst(100));
        var question = new ProfitQuestion { At = isPast ? Moment.Instant(PlainTrip.Noon.AddMinutes(10)) : null, Top = 100 };
        var whole = TestEngine.Json(await dataset.Trips.ProfitAsync(question));

        var calls = 0;
        engine.Fails = call => call == part && Interlocked.Increment(ref calls) <= 2;
        Assert.Equal(whole, TestEngine.Json(await dataset.Trips.ProfitAsync(question)));

        // The first two parts answer, so there is a partial result that could be passed off as whole.
        calls = 0;
        engine.Fails = call => call == part && Interlocked.Increment(ref calls) > 2;
        var failure = await Assert.ThrowsAsync<VaivenException>(() => dataset.Trips.ProfitAsync(question));
        Assert.Contains("No answer is given", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task FanOut_HistoryFileIsGone_FailsAndNamesIt()
    {
        var dataset = await engine.NewDataset();
        await dataset.Load(PlainTrip.Burst(20_000));
        var file = engine.Folder.Files("*.parquet").First(path => path.Contains($"{dataset.Name}~", StringComparison.Ordinal));
        File.Delete(file);

        var failure = await Assert.ThrowsAsync<VaivenException>(() => dataset.Trips.RoutesAsync());

        Assert.Contains(Path.GetFileName(file), failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Now_OvertakenByTheHorizon_FallsBackToThePartitions()
    {
        var dataset = await Warm(PlainTrip.Burst(100));
        var before = await Answers(dataset);
        foreach (var cell in await engine.Grains(dataset, "cell"))
            await engine.Cluster.Client
                .GetGrain<ICellGrain>(cell.GrainId)
                .Deliver(Stray("elsewhere", UnixTime.From(PlainTrip.Noon.AddHours(5))));

        Assert.Equal(before, await Answers(dataset));
    }

    [Fact]
    public async Task Grains_OnThreeSilos_AreSpreadOverAll()
    {
        var dataset = await Warm([.. Enumerable.Range(0, 20).SelectMany(day => PlainTrip.Burst(100, day * 24 * 60))]);

        foreach (var type in new[] { "partition", "cell", "taxi" })
            Assert.Equal(3, (await engine.Grains(dataset, type)).DistinctBy(grain => grain.SiloAddress).Count());
    }

    [Fact]
    public async Task Watch_RowsArrive_YieldsOnlyAnswersThatDiffer()
    {
        var dataset = await Warm(PlainTrip.Burst(10));
        using var limit = new CancellationTokenSource(Eventually.Limit);
        await using var answers = dataset.Trips.WatchRoutesAsync(new() { Top = 100 }, limit.Token).GetAsyncEnumerator(limit.Token);
        Assert.True(await answers.MoveNextAsync());

        await dataset.Load(PlainTrip.Burst(10, minute: -600));
        engine.Calls.Clear();
        var next = answers.MoveNextAsync().AsTask();
        await Eventually.True(() => engine.Calls.Count(call => call == "dataset.Revision") >= 2 || next.IsCompleted);
        await dataset.Load([PlainTrip.At("T1", -5, 0)]);

        Assert.True(await next);
        Assert.Equal(11, answers.Current.Rows.Sum(row => row.Trips));
    }

    private static EntityRows Stray(string partition, UnixTime horizon, params Trip[] trips) =>
        new(PreviousChange: 0, After: 0, new Feed(partition, 1000), horizon, TripColumns.ToBatch(trips));

    private static async Task<string> Answers(DatasetClient dataset, DateTimeOffset? at = null)
    {
        var moment = at is { } time ? Moment.Instant(time) : default(Moment?);
        return TestEngine.Json(await dataset.Trips.RoutesAsync(new() { At = moment, Top = 100 }))
            + TestEngine.Json(await dataset.Trips.ProfitAsync(new() { At = moment, Top = 100 }));
    }

    private static async Task<long> Counted(DatasetClient dataset, RouteQuestion? question = null) =>
        (await dataset.Trips.RoutesAsync((question ?? new()) with { Top = 1000 })).Rows.Sum(row => row.Trips);

    private async Task<DatasetClient> Warm(PlainTrip[] trips)
    {
        var dataset = await engine.NewDataset();
        await dataset.Load(trips);
        await Answers(dataset);
        return dataset;
    }
}
