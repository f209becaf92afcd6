using Vaiven.Analytics.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>
/// The rolling state of one entity. It stores nothing: whether it is new, a delivery was lost, or one went to a twin
/// on another silo, it finds that it is short of a version that the question names, and reads that partition first.
/// </summary>
internal abstract class EntityGrain(EntityKind kind, StreamSchema schema) : Grain, IEntityGrain
{
    private readonly Dictionary<string, RollingRows> _byPartition = [];

    // Rows from before this may be missing.
    private UnixTime _horizon = UnixTime.DistantPast;

    protected string Entity => field ??= EntityKind.EntityOf(this.GetPrimaryKeyString());

    /// <summary>For an entity whose questions reach less far back than the horizon.</summary>
    protected virtual TimeSpan ForgetsSooner => TimeSpan.Zero;

    public Task Deliver(EntityRows rows)
    {
        Take(rows);
        return Task.CompletedTask;
    }

    protected async Task<TPartial> Run<TPartial>(Scan<TPartial> scan, LiveView view) =>
        scan.Among(schema, await RowsSince(scan.Times.From, view));

    /// <summary>Every row of this entity in the view's partitions since a time, and perhaps some older ones.</summary>
    protected async ValueTask<RowBatch[]> RowsSince(UnixTime since, LiveView view)
    {
        var rows = new RowBatch[view.Feeds.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            var (partition, version) = view.Feeds[i];
            if (!_byPartition.TryGetValue(partition, out var held) || held.Version < version)
                held = Take(await GrainFactory.GetGrain<IPartitionGrain>(partition).RowsOf(kind.Name, Entity, version));
            rows[i] = held.Rows;
        }
        return since >= _horizon ? rows : throw new HorizonPassedException();
    }

    private RollingRows Take(EntityRows rows)
    {
        _horizon = UnixTime.Max(_horizon, rows.Horizon + ForgetsSooner);
        if (!_byPartition.TryGetValue(rows.UpTo.Partition, out var held))
            _byPartition[rows.UpTo.Partition] = held = new RollingRows(new RowBatch(schema));
        held.Take(rows, _horizon);

        // A long-lived entity meets new partitions every day.
        foreach (var (partition, other) in _byPartition)
        {
            other.Forget(_horizon);
            if (other != held && other.Rows.Count == 0)
                _byPartition.Remove(partition);
        }
        return held;
    }
}
