using Vaiven.Analytics.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>Makes one call to one entity.</summary>
internal delegate Task Deliver(EntityKind kind, string entity, EntityRows rows);

/// <summary>What takes a partition's rows to its entities.</summary>
internal sealed record Courier(Deliver Deliver, Action<Exception> Failed, TimeProvider Time);

/// <summary>
/// Takes a partition's new rows to their entities in rounds, with one call per entity and round. A quiet feed gets a round for
/// each commit. A busy one would spend more on calls than on rows, so once it is over its allowance, rows gather for the next round.
/// It lasts while the partition knows every row after a version, and is used on the grain's scheduler.
/// </summary>
internal sealed class DeliveryQueue(string partition, StreamDefinition stream, long version, Courier courier)
{
    private const int CallsPerSecond = 5000;
    private const int CallsAtOnce = 32;
    private const int MostWaitingRows = 32_768;

    // The allowance that a quiet feed saves up.
    private static readonly TimeSpan MostSaved = TimeSpan.FromSeconds(2);

    private readonly Dictionary<(string Kind, string Entity), long> _changes = [];
    private readonly long _first = version;
    private DateTimeOffset _allowedFrom = DateTimeOffset.MinValue;
    private Round? _waiting;
    private Task _latest = Task.CompletedTask;

    public bool IsBusy => !_latest.IsCompleted;

    /// <summary>No later version that has been delivered has a row for the entity.</summary>
    public long LastChange(string kind, string entity) => _changes.GetValueOrDefault((kind, entity), _first);

    /// <summary>Returns what the sender waits for: the round, if that starts at once or the sender must be slowed.</summary>
    public Task Add(RowBatch rows, UnixTime horizon, long versionBefore, long version)
    {
        if (rows.Count == 0)
            return Task.CompletedTask;
        var (round, isNew) = (_waiting ?? new Round(versionBefore), _waiting is null);
        var startsNow = !IsBusy && _allowedFrom <= courier.Time.GetUtcNow();
        round.Batches.Add(rows);
        (round.Rows, round.Horizon, round.Version, _waiting) = (round.Rows + rows.Count, horizon, version, round);
        if (isNew)
            _latest = Run(round, _latest);
        return startsNow || round.Rows >= MostWaitingRows ? Drain() : Task.CompletedTask;
    }

    /// <summary>Ends when every row so far has been delivered, or has failed to be.</summary>
    public Task Drain()
    {
        _waiting?.Hurried.TrySetResult();
        return _latest;
    }

    private async Task Run(Round round, Task previous)
    {
        await previous;
        if (_allowedFrom - courier.Time.GetUtcNow() is var pause && pause > TimeSpan.Zero)
            await Task.WhenAny(round.Hurried.Task, Task.Delay(pause < MostSaved ? pause : MostSaved, courier.Time));

        _waiting = null;
        foreach (var kind in stream.Entities)
            await Send(round, kind);
    }

    private async Task Send(Round round, EntityKind kind)
    {
        var (index, upTo) = (new EntityIndex(stream.Schema, kind.EntitiesOf), new Feed(partition, round.Version));
        await Task.Run(() => round.Batches.ForEach(index.Add));
        var entities = index.ActiveSince(UnixTime.DistantPast)!;
        var previousChanges = Array.ConvertAll(entities, entity => MarkChange(kind.Name, entity, round.Version));
        Spend(entities.Length);
        try
        {
            await FanOut.Each(entities.Length, CallsAtOnce, i => courier.Deliver(
                kind, entities[i], new EntityRows(previousChanges[i], round.After, upTo, round.Horizon, index.RowsOf(entities[i]))));
        }
        catch (Exception fault)
        {
            // The rows are durable, and an entity fetches what it has missed.
            courier.Failed(fault);
        }
    }

    private long MarkChange(string kind, string entity, long version)
    {
        var previous = LastChange(kind, entity);
        _changes[(kind, entity)] = version;
        return previous;
    }

    /// <summary>Rounds that were hurried leave no debt beyond what can be saved.</summary>
    private void Spend(int calls)
    {
        var now = courier.Time.GetUtcNow();
        var spent = new[] { _allowedFrom, now - MostSaved }.Max() + TimeSpan.FromSeconds((double)calls / CallsPerSecond);
        _allowedFrom = new[] { spent, now + MostSaved }.Min();
    }

    private sealed record Round(long After)
    {
        public List<RowBatch> Batches { get; } = [];

        public TaskCompletionSource Hurried { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public int Rows { get; set; }

        public UnixTime Horizon { get; set; }

        public long Version { get; set; }
    }
}
