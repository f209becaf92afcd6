using Vaiven.Analytics.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>A partition's rows within the horizon, by entity, for entities to rebuild from.</summary>
internal sealed class PartitionTail(StreamDefinition stream, RowBatch rows, UnixTime horizon, long version)
{
    private static readonly TimeSpan TrimEvery = TimeSpan.FromMinutes(30);

    private readonly Dictionary<string, EntityIndex> _indexes = [];
    private readonly Dictionary<(string Kind, string Entity), long> _changes = [];
    private readonly long _loaded = version;
    private List<RowBatch> _batches = [rows];
    private UnixTime _trimmed = horizon;

    public long Version { get; private set; } = version;

    /// <summary>Rows from before this may be missing.</summary>
    public UnixTime Horizon { get; private set; } = horizon;

    public void Add(RowBatch fresh, UnixTime horizon, long version)
    {
        Advance(horizon);
        Version = version;
        if (fresh.Since(Horizon) is not { Count: > 0 } recent)
            return;
        _batches.Add(recent);
        foreach (var index in _indexes.Values)
            index.Add(recent);
    }

    /// <summary>No later version has a row for the entity.</summary>
    public long LastChange(string kind, string entity) => _changes.GetValueOrDefault((kind, entity), _loaded);

    /// <summary>Notes that the current version has rows for an entity, and returns the change before that.</summary>
    public long MarkChange(string kind, string entity)
    {
        var previous = LastChange(kind, entity);
        _changes[(kind, entity)] = Version;
        return previous;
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
