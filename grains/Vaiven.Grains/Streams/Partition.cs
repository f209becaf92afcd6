using Vaiven.Storage;
using Vaiven.Storage.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>
/// Keeps a partition's durable rows and its tail in step. It is called on the grain's scheduler, lets one change run
/// at a time, and sends all reading and writing to the thread pool.
/// </summary>
internal sealed class Partition(
    PartitionKey key, StreamDefinition stream, Store store, DuplicateIndexCache indexes, TimeSpan horizonLength) : IDisposable
{
    private const int AttemptsWhenStale = 3;

    private readonly PartitionStore _stored = new(key, stream.Schema, store, indexes);
    private readonly SemaphoreSlim _turn = new(1);
    private PartitionTail? _tail;
    private Task _deliveries = Task.CompletedTask;

    // The version that the tail reflects, which trails the store's during a change. Null until the state is loaded.
    private long? _settled;

    /// <summary>Returns the number of new rows, and the delivery that it has started, which runs beside later changes.</summary>
    public Task<(int Accepted, Task Delivery)> Append(
        RowBatch rows, Guid receipt, Func<RowBatch, UnixTime, Task> deliver) => InTurn(version: 0, async () =>
    {
        // Counted before a compaction can merge the piece away.
        var acceptedEarlier = _stored.State.Pieces.Where(piece => piece.Receipt == receipt).Sum(piece => piece.Rows);
        var fresh = await Task.Run(async () =>
        {
            await _stored.CompactIfDue(isIdle: false);
            return await _stored.Append(rows, receipt);
        });

        var horizon = await Horizon();
        var isBulk = rows.Count >= Compaction.LargeBatchRows;
        if (isBulk && rows.Span.To >= horizon)
        {
            // More is likely to follow and push these rows past the horizon. Entities fetch what is left when asked.
            EndEpoch();
        }
        _tail?.Add(fresh, horizon);

        // Duplicates are delivered too: this may be the retry of a batch whose silo died between commit and delivery.
        var delivery = isBulk ? Task.CompletedTask : deliver(rows.Since(horizon), horizon);
        _deliveries = Task.WhenAll(_deliveries, delivery);
        return (acceptedEarlier + fresh.Count, delivery);
    });

    public async Task<TPartial> Scan<TPartial>(Scan<TPartial> scan, long version)
    {
        if (IsBehind(version))
            await InTurn(version, () => Task.FromResult(true));
        return await Task.Run(async () => scan.Over(await _stored.Read(scan.Filter)));
    }

    public async ValueTask<PartitionTail> Tail(long version) => _tail is { } tail && !IsBehind(version) ? tail : await InTurn(version, async () =>
    {
        if (_tail is { } loadedMeanwhile)
            return loadedMeanwhile;
        var horizon = await Horizon();
        return _tail = new PartitionTail(stream, await Task.Run(() => _stored.Read(new RowFilter(TimeWindow.Since(horizon)))), horizon);
    });

    /// <summary>The tail, once the rows up to a version have reached the entities, so that no answer holds half a batch.</summary>
    public async Task<PartitionTail> DeliveredTail(long version)
    {
        await Tail(version);
        await _deliveries;
        return await Tail(version);
    }

    /// <summary>Empties the journal, and lets go of rows that the horizon has left behind.</summary>
    public Task Rest() => InTurn(version: 0, async () =>
    {
        await Task.Run(() => _stored.CompactIfDue(isIdle: true));
        var horizon = await Horizon();
        _tail?.Advance(horizon);
        return true;
    });

    /// <summary>Withdraws the promise that entities were given every row.</summary>
    public void EndEpoch() => _tail = null;

    public void Dispose() => _turn.Dispose();

    private bool IsBehind(long version) => _settled is null || _settled < version;

    private async Task<UnixTime> Horizon() => (await store.Partitions.Recent(key.Stream)).Horizon(horizonLength);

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
                        EndEpoch();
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
                    EndEpoch();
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
