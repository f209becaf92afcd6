using Vaiven.Grains.Telemetry;
using Vaiven.Storage;
using Vaiven.Storage.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>
/// Keeps a partition's durable rows and its tail in step. It is called on the grain's scheduler, lets one change run
/// at a time, and sends all reading and writing to the thread pool.
/// </summary>
internal sealed class Partition(
    PartitionKey key,
    StreamDefinition stream,
    Store store,
    DuplicateIndexCache indexes,
    TimeSpan horizonLength,
    LiveRows live,
    Courier courier) : IDisposable
{
    private const int AttemptsWhenStale = 3;

    private readonly PartitionStore _stored = new(key, stream.Schema, store, indexes, live);
    private readonly string _name = key.ToString();
    private readonly SemaphoreSlim _turn = new(1);
    private PartitionTail? _tail;
    private DeliveryQueue? _deliveries;

    // The version that the tail reflects, which trails the store's during a change. Null until the state is loaded.
    private long? _settled;

    /// <summary>Returns the number of new rows in each batch, and a delivery to wait for, which runs beside later changes.</summary>
    public Task<(int[] Accepted, Task Delivery)> Append(SentBatch[] batches) => InTurn(version: 0, async () =>
    {
        var before = _stored.State;
        await Task.Run(() => _stored.CompactIfDue(isIdle: false));

        // A merge adds no row, so readers of its version need not wait for the commit that follows.
        _settled = _stored.State.Version;
        var fresh = await Task.Run(() => _stored.Append(batches));
        var delivery = Task.CompletedTask;
        if (fresh.Count > 0)
        {
            EngineMetrics.Committed(key.Stream.Name);
            delivery = Follow(fresh, await Horizon(), batches.Any(batch => batch.Rows.Count >= Compaction.LargeBatchRows), before.Version);
        }

        // The merge just now may have dropped the receipt of an earlier attempt.
        return (Array.ConvertAll(
            batches, batch => Math.Max(before.StoredUnder(batch.Receipt), _stored.State.StoredUnder(batch.Receipt))), delivery);
    });

    public async Task<TPartial> Scan<TPartial>(Scan<TPartial> scan, long version)
    {
        await CatchUp(version);
        var held = scan.Times.From >= _tail?.Horizon ? _tail.Around(scan.Times) : null;
        return await Task.Run(async () => held is null ? scan.Over(await _stored.Read(scan.Filter)) : scan.Among(stream.Schema, held));
    }

    public async Task<RowBatch> Digest(Digest digest, long after, long version)
    {
        await CatchUp(version);
        return await Task.Run(() => _stored.Fold(after, digest.Over));
    }

    public async Task<Roster?> Roster(string kind, UnixTime since, long version, int? most)
    {
        var tail = await Tail(version);
        if (_deliveries is not { } deliveries || (most is not null && deliveries.IsBusy))
            return null;

        // Otherwise the entities would fetch all their rows for the sake of the few that are on their way.
        var entities = since >= tail.Horizon ? tail.Index(kind).ActiveSince(since, most ?? int.MaxValue) : null;
        await deliveries.Drain();
        return entities is null ? null : new Roster(_name, entities, [.. entities.Select(entity => deliveries.LastChange(kind, entity))]);
    }

    public async Task<EntityRows> RowsOf(string kind, string entity, long version)
    {
        var tail = await Tail(version);
        return new EntityRows(PreviousChange: 0, After: 0, new Feed(_name, tail.Version), tail.Horizon, tail.Index(kind).RowsOf(entity));
    }

    /// <summary>Empties the journal, and lets go of rows that the horizon has left behind.</summary>
    public Task Rest() => InTurn(version: 0, async () =>
    {
        await Task.Run(() => _stored.CompactIfDue(isIdle: true));
        var horizon = await Horizon();
        if (_stored.State.Pieces.All(piece => piece.Span.To < horizon))
            ForgetRecentRows();
        _tail?.Advance(horizon);
        return true;
    });

    public void Dispose() => _turn.Dispose();

    private Task Follow(RowBatch fresh, UnixTime horizon, bool isBulk, long versionBefore)
    {
        if (fresh.Span.To < horizon)
            fresh = new RowBatch(stream.Schema);
        else if (isBulk)
        {
            // More is likely to follow, and push these rows past the horizon. Entities fetch what is left when asked.
            ForgetRecentRows();
            return Task.CompletedTask;
        }

        var recent = fresh.Since(horizon);
        _tail?.Add(recent, horizon, _stored.State.Version);
        _deliveries ??= new DeliveryQueue(_name, stream, versionBefore, courier);
        return _deliveries.Add(recent, horizon, versionBefore, _stored.State.Version);
    }

    private void ForgetRecentRows() => (_tail, _deliveries) = (null, null);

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
        _deliveries ??= new DeliveryQueue(_name, stream, _stored.State.Version, courier);
        return new PartitionTail(stream, rows, horizon, _stored.State.Version);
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
                        ForgetRecentRows();
                        await _stored.Reload();
                    }
                    var result = await change();
                    _settled = _stored.State.Version;
                    return result;
                }
                catch (Exception fault)
                {
                    // A commit that failed may still have happened, so nothing in memory can be trusted.
                    _settled = null;
                    ForgetRecentRows();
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
