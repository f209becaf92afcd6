using Vaiven.Analytics.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>A partition's rows within the horizon, by entity, for entities to rebuild from. Each tail is one epoch.</summary>
internal sealed class PartitionTail(StreamDefinition stream, RowBatch rows, UnixTime horizon)
{
    private static readonly TimeSpan TrimEvery = TimeSpan.FromMinutes(30);

    private readonly Dictionary<string, EntityIndex> _indexes = [];
    private List<RowBatch> _batches = [rows];
    private UnixTime _trimmed = horizon;

    public Guid Epoch { get; } = Guid.NewGuid();

    /// <summary>Rows from before this may be missing.</summary>
    public UnixTime Horizon { get; private set; } = horizon;

    public void Add(RowBatch fresh, UnixTime horizon)
    {
        Advance(horizon);
        if (fresh.Since(Horizon) is not { Count: > 0 } recent)
            return;
        _batches.Add(recent);
        foreach (var index in _indexes.Values)
            index.Add(recent);
    }

    public void Advance(UnixTime horizon)
    {
        Horizon = UnixTime.Max(Horizon, horizon);
        if (Horizon - _trimmed < TrimEvery)
            return;
        _batches = [.. _batches.Select(batch => batch.Since(Horizon)).Where(batch => batch.Count > 0)];
        _indexes.Clear();
        _trimmed = Horizon;
    }

    public EntityIndex Index(string kind)
    {
        if (!_indexes.TryGetValue(kind, out var index))
        {
            _indexes[kind] = index = new EntityIndex(stream.Schema, stream.Entities.Single(entities => entities.Name == kind).EntitiesOf);
            _batches.ForEach(index.Add);
        }
        return index;
    }
}
