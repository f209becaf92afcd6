using CsCheck;
using Vaiven.Silo.Embedded;
using Vaiven.Storage;
using Vaiven.Storage.Sql;
using Vaiven.Storage.Streams;

namespace Vaiven.Tests.Storage;

public sealed class PartitionStoreTests : IAsyncLifetime
{
    private static readonly RowFilter Everything = new(TimeWindow.Always);

    private readonly TempFolder _folder = new();
    private readonly DuplicateIndexCache _indexes = new(budgetBytes: 300_000);
    private Store _store = null!;
    private StreamKey _stream = null!;

    public async ValueTask InitializeAsync()
    {
        _store = await new DataFolder(_folder.Path).OpenStore();
        _stream = new StreamKey((await _store.Datasets.Ensure("d", null, shards: 1)).Key, StreamNames.Trips);
    }

    public ValueTask DisposeAsync()
    {
        _store.Dispose();
        _folder.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public void JournalAndParquet_AnyTrips_GiveThemBack() => AnyTrips.Similar.Array[1, 2100].Holds(60, trips =>
    {
        var rows = TripColumns.ToBatch(trips);
        using var file = new MemoryStream();
        SegmentWriter.Write(file, TripColumns.Schema, rows).GetAwaiter().GetResult();
        var filter = new RowFilter(new TimeWindow(new UnixTime(0), new UnixTime(1000)))
        {
            Range = new(TripColumns.Pickup, 0, 1000),
            Owners = new HashSet<string> { "ab" },
        };

        Assert.Equal(trips, JournalCodec.Decode(TripColumns.Schema, JournalCodec.Encode(rows)).Trips());
        Assert.Equal(trips, Read(Everything));
        Assert.Equal(filter.Apply(rows).Trips(), Read(filter));

        IEnumerable<Trip> Read(RowFilter wanted) =>
            SegmentReader.Read(file, TripColumns.Schema, wanted).GetAwaiter().GetResult().SelectMany(batch => batch.Trips());
    });

    [Fact]
    public async Task History_ReadByDuckDb_HoldsTheRows()
    {
        await (await Open()).Append(Rows(0, 100_000), Guid.NewGuid());

        Assert.Equal(
            "100000 4999950000 50 0",
            DuckDb.Scalar(
                $"SELECT concat_ws(' ', count(*), sum(fare_cents), count(DISTINCT taxi), count(passengers)) FROM '{_folder.Files("*.parquet").Single()}'"));
    }

    [Fact]
    public async Task Append_ByAStaleWriter_FailsAndStoresNothing()
    {
        var (stale, current) = (await Open(), await Open());
        await current.Append(Rows(0, 5000), Guid.NewGuid());

        await Assert.ThrowsAsync<StalePartitionException>(() => stale.Append(Rows(0, 6000), Guid.NewGuid()));

        await stale.Reload();
        Assert.Equal(1000, (await stale.Append(Rows(0, 6000), Guid.NewGuid())).Count);
        Assert.Equal(6000, (await stale.Read(Everything)).Count);
        Assert.Single(_folder.Files("*.parquet"));
    }

    [Fact]
    public async Task Append_ManySmallBatchesBesideAReader_KeepsPiecesFewAndRowsOnce()
    {
        var partition = await Open();
        var appending = Task.Run(async () =>
        {
            for (var batch = 0; batch < 700; batch++)
            {
                await partition.CompactIfDue(isIdle: batch % 300 == 299);
                Assert.Equal(batch == 0 ? 100 : 60, (await partition.Append(Rows(batch * 60, 100), Guid.NewGuid())).Count);
            }
        });
        for (var seen = 0; !appending.IsCompleted;)
        {
            var fares = (await partition.Read(Everything)).Numbers(TripColumns.Fare).ToArray();
            Assert.Equal(Enumerable.Range(0, Math.Max(seen, fares.Length)).Select(fare => (long)fare), fares.Order());
            seen = fares.Length;
        }
        await appending;

        Assert.InRange(partition.State.Pieces.Length, 1, 258);
        Assert.Equal(partition.State.Pieces.Count(piece => !piece.IsJournal), _folder.Files("*.parquet").Length);
        Assert.Equal(0, (await (await Open()).Append(Rows(0, 42_040), Guid.NewGuid())).Count);
    }

    [Fact]
    public async Task DuplicateIndexes_OfALongHistory_StayWithinTheirBudgetAndStillFindRepeats()
    {
        for (var pass = 0; pass < 2; pass++)
        {
            for (var day = 0; day < 10; day++)
            {
                Assert.Equal(pass == 0 ? 4500 : 0, (await (await Open(day)).Append(Rows(0, 4500, day), Guid.NewGuid())).Count);
                Assert.InRange(_indexes.Bytes, 1, 300_000);
            }
        }
    }

    [Fact]
    public async Task Clock_BelowManySparseDays_IsFound()
    {
        await (await Open(0)).Append(Rows(0, 3), Guid.NewGuid());
        for (var day = 1; day < 40; day++)
            await (await Open(day)).Append(Rows(0, 1, day), Guid.NewGuid());

        Assert.Equal(new UnixTime(2000), (await _store.Partitions.Recent(_stream)).Clock);
    }

    [Fact]
    public async Task Open_ANewerFormat_IsRefusedByName()
    {
        using (var database = new SqliteDatabase(_folder["vaiven.db"]))
            await database.Write(sql => sql.Execute($"UPDATE store_format SET version = {99}"));

        var refusal = await Assert.ThrowsAsync<VaivenException>(new DataFolder(_folder.Path).OpenStore);

        Assert.Contains("format version 99, and this Vaiven reads up to version 1", refusal.Message, StringComparison.Ordinal);
    }

    private static RowBatch Rows(int first, int count, int day = 0) => TripColumns.ToBatch(
        [.. Enumerable.Range(first, count).Select(i =>
            new Trip { Taxi = $"T{i % 50}", Dropoff = new UnixTime(
                (day * UnixTime.MillisecondsPerDay) + (i % 80_000 * 1000L)), Fare = new Cents(i) })]);

    private async Task<PartitionStore> Open(int day = 0)
    {
        var partition = new PartitionStore(new PartitionKey(_stream, day, 0), TripColumns.Schema, _store, _indexes);
        await partition.Reload();
        return partition;
    }
}
