using Vaiven.Analytics.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>
/// The rolling state of one entity. It stores nothing: whether it is new, or a partition restarted or skipped
/// a delivery, it finds an epoch that it has not read, and rebuilds from that partition before it answers.
/// </summary>
internal abstract class EntityGrain<TRow>(
    EntityKind kind, Func<RowBatch, IEnumerable<TRow>> read, Func<TRow, UnixTime> timeOf) : Grain, IEntityGrain
{
    // A long-lived entity meets new partitions every day. Forgetting them all costs one read of each current one.
    private const int MostPastFeeds = 64;

    private readonly RollingRows<TRow> _rolling = new(timeOf);
    private readonly Dictionary<string, Guid> _epochsRead = [];

    protected string Entity => field ??= EntityKind.EntityOf(this.GetPrimaryKeyString());

    public Task Deliver(RowBatch rows, UnixTime horizon)
    {
        _rolling.Add(read(rows), horizon);
        return Task.CompletedTask;
    }

    /// <summary>Every stored row of this entity since a time, and perhaps some older ones.</summary>
    protected async ValueTask<IReadOnlyCollection<TRow>> RowsSince(UnixTime since, LiveView view)
    {
        if (_epochsRead.Count > view.Feeds.Length + MostPastFeeds)
            _epochsRead.Clear();
        foreach (var feed in view.Feeds)
        {
            if (_epochsRead.GetValueOrDefault(feed.Partition) == feed.Epoch)
                continue;
            var held = await GrainFactory.GetGrain<IPartitionGrain>(feed.Partition).RowsOf(kind.Name, Entity);
            _rolling.Add(read(held.Rows), held.Horizon);
            _epochsRead[feed.Partition] = held.Epoch;
        }
        return since >= _rolling.Horizon ? _rolling.Rows : throw new HorizonPassedException();
    }
}
