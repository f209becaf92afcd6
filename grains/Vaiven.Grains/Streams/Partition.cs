using Vaiven.Analytics.Streams;
using Vaiven.Grains.Telemetry;
using Vaiven.Storage;
using Vaiven.Storage.Streams;

namespace Vaiven.Grains.Streams;

internal readonly record struct Delivery(EntityKind Kind, string Entity, EntityRows Rows);

/// <summary>
/// Keeps a partition's durable rows and its tail in step. It is called on the grain's scheduler, lets one change run
/// at a time, and sends all reading and writing to the thread pool.
/// </summary>
internal sealed class Partition(
    PartitionKey key, StreamDefinition stream, Store store, DuplicateIndexCache indexes, TimeSpan horizonLength, LiveRows live)
    : IDisposable
{
    private const int AttemptsWhenStale = 3;

    private readonly PartitionStore _stored = new(key, stream.Schema, store, indexes, live);
    private readonly string _name = key.ToString();
    private readonly SemaphoreSlim _turn = new(1);
    private PartitionTail? _tail;
    private Task _deliveries = Task.CompletedTask;

    // The version that the tail reflects, which trails the store's during a change. Null until the state is loaded.
    private long? _settled;

    /// <summary>
    /// Returns the number of new rows in each batch, and the delivery that it has started, which runs beside later changes.
    /// </summary>
    public Task<(int[] Accepted, Task Delivery)> Append(
        SentBatch[] batches, Func<Delivery[], Task> deliver) => InTurn(version: 0, async () =>
    {
        var before = _stored.State;
        var fresh = await Task.Run(async () =>
        {
            await _stored.CompactIfDue(isIdle: false);
            return await _stored.Append(batches);
        });
        if (fresh.Count > 0)
            EngineMetrics.Committed(key.Stream.Name);

        var horizon = await Horizon();
        var rows = RowBatch.Concat(stream.Schema, [.. batches.Select(batch => batch.Rows)]);
        var isBulk = rows.Count >= Compaction.LargeBatchRows;

        // More is likely to follow a bulk load and push its rows past the horizon. Entities fetch what is left when asked.
        if (isBulk && rows.Span.To >= horizon)
            _tail = null;
        _tail?.Add(fresh, horizon, _stored.State.Version);

        // Duplicates are delivered too: this may be the retry of a batch whose silo died between commit and delivery.
        var delivery = isBulk ? Task.CompletedTask : deliver([.. Address(rows.Since(horizon), horizon, before.Version)]);
        _deliveries = Task.WhenAll(_deliveries, delivery);

        // The merge just now may have dropped the receipt of an earlier attempt.
        return (Array.ConvertAll(
            batches, batch => Math.Max(before.StoredUnder(batch.Receipt), _stored.State.StoredUnder(batch.Receipt))), delivery);
    });

    public async Task<TPartial> Scan<TPartial>(Scan<TPartial> scan, long version)
    {
        await CatchUp(version);
        return await Task.Run(async () => scan.Over(await _stored.Read(scan.Filter)));
    }

    public async Task<RowBatch> Digest(Digest digest, long after, long version)
    {
        await CatchUp(version);
        return await Task.Run(() => _stored.Fold(after, digest.Over));
    }

    public async Task<Roster> Roster(string kind, UnixTime since, long version)
    {
        var tail = await Tail(version);
        var entities = since >= tail.Horizon ? tail.Index(kind).ActiveSince(since) : throw new HorizonPassedException();
        var roster = new Roster(_name, entities, [.. entities.Select(entity => tail.LastChange(kind, entity))]);

        // Otherwise the entities would fetch all their rows for the sake of the few that are on their way.
        await _deliveries;
        return roster;
    }

    public async Task<EntityRows> RowsOf(string kind, string entity, long version)
    {
        var tail = await Tail(version);
        return new EntityRows(After: 0, new Feed(_name, tail.Version), tail.Horizon, tail.Index(kind).RowsOf(entity));
    }

    /// <summary>Empties the journal, and lets go of rows that the horizon has left behind.</summary>
    public Task Rest() => InTurn(version: 0, async () =>
    {
        await Task.Run(() => _stored.CompactIfDue(isIdle: true));
        var horizon = await Horizon();
        _tail?.Advance(horizon);
        return true;
    });

    public void Dispose() => _turn.Dispose();

    private bool IsBehind(long version) => _settled is null || _settled < version;

    private Task CatchUp(long version) => IsBehind(version) ? InTurn(version, () => Task.FromResult(true)) : Task.CompletedTask;

    private async Task<UnixTime> Horizon() => (await store.Partitions.Recent(key.Stream)).Horizon(horizonLength);

    private async ValueTask<PartitionTail> Tail(long version) => _tail is { } tail && !IsBehind(version)
        ? tail
        : await InTurn(version, async () => _tail ??= await LoadTail());

    private async Task<PartitionTail> LoadTail()
    {
        var horizon = await Horizon();
        var rows = await Task.Run(() => _stored.Read(new RowFilter(TimeWindow.Since(horizon))));
        return new PartitionTail(stream, rows, horizon, _stored.State.Version);
    }

    /// <summary>Each entity's part of a batch, with the version that it follows on from, so that the entity can tell a gap.</summary>
    private IEnumerable<Delivery> Address(RowBatch rows, UnixTime horizon, long versionBefore)
    {
        var feed = new Feed(_name, _stored.State.Version);
        foreach (var kind in stream.Entities)
        {
            var index = new EntityIndex(stream.Schema, kind.EntitiesOf);
            index.Add(rows);
            foreach (var entity in index.Entities)
            {
                var after = _tail?.MarkChange(kind.Name, entity) ?? versionBefore;
                yield return new Delivery(kind, entity, new EntityRows(after, feed, horizon, index.RowsOf(entity)));
            }
        }
    }

    private async Task<T> InTurn<T>(long version, Func<Task<T>> change)
    {
        await _turn.WaitAsync();
        try
        {
            for (var attempt = 1; ; attempt++)
            {
                try
                {
                    if (IsBehind(version))
                    {
                        _tail = null;
                        await _stored.Reload();
                    }
                    var result = await change();
                    _settled = _stored.State.Version;
                    return result;
                }
                catch (Exception fault)
                {
                    // A commit that failed may still have happened, so nothing in memory can be trusted.
                    (_settled, _tail) = (null, null);
                    if (fault is not StalePartitionException)
                        throw;
                    if (attempt == AttemptsWhenStale)
                        throw new VaivenException(FailureKind.Unavailable, $"Another silo is writing to partition {key}.");
                }
            }
        }
        finally
        {
            _turn.Release();
        }
    }
}
