using Vaiven.Analytics.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>
/// The rolling state of one entity. It stores nothing: whether it is new, a delivery was lost, or one went to a twin
/// on another silo, it finds that it is short of a version that the question names, and reads that partition first.
/// </summary>
internal abstract class EntityGrain<TRow>(
    EntityKind kind, Func<RowBatch, IEnumerable<TRow>> read, Func<TRow, UnixTime> timeOf) : Grain, IEntityGrain
{
    // A long-lived entity meets new partitions every day. Forgetting them all costs one read of each current one.
    private const int MostPastFeeds = 64;

    private readonly RollingRows<TRow> _rolling = new(timeOf);

    // By partition, the version up to which no row is missing.
    private readonly Dictionary<string, long> _whole = [];

    protected string Entity => field ??= EntityKind.EntityOf(this.GetPrimaryKeyString());

    /// <summary>For an entity whose questions reach less far back than the horizon.</summary>
    protected virtual TimeSpan ForgetsSooner => TimeSpan.Zero;

    public Task Deliver(EntityRows rows)
    {
        Take(rows);
        return Task.CompletedTask;
    }

    /// <summary>Every stored row of this entity since a time, and perhaps some older ones.</summary>
    protected async ValueTask<IReadOnlyCollection<TRow>> RowsSince(UnixTime since, LiveView view)
    {
        if (_whole.Count > view.Feeds.Length + MostPastFeeds)
            _whole.Clear();
        foreach (var (partition, version) in view.Feeds)
        {
            if (_whole.GetValueOrDefault(partition) < version)
                Take(await GrainFactory.GetGrain<IPartitionGrain>(partition).RowsOf(kind.Name, Entity, version));
        }
        return since >= _rolling.Horizon ? _rolling.Rows : throw new HorizonPassedException();
    }

    private void Take(EntityRows rows)
    {
        _rolling.Add(read(rows.Rows), rows.Horizon + ForgetsSooner);
        var whole = _whole.GetValueOrDefault(rows.UpTo.Partition);
        if (rows.After <= whole && whole < rows.UpTo.Version)
            _whole[rows.UpTo.Partition] = rows.UpTo.Version;
    }
}
