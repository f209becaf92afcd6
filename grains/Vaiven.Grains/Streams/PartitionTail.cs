using Vaiven.Analytics.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>A partition's rows within the horizon, for scans that need no file and for entities to rebuild from.</summary>
internal sealed class PartitionTail
{
    private static readonly TimeSpan TrimEvery = TimeSpan.FromMinutes(30);

    private readonly StreamDefinition _stream;
    private readonly Dictionary<string, EntityIndex> _indexes = [];
    private readonly List<(RowBatch Rows, TimeWindow Span)> _batches = [];
    private UnixTime _trimmed;

    public PartitionTail(StreamDefinition stream, RowBatch rows, UnixTime horizon, long version)
    {
        (_stream, _trimmed, Horizon) = (stream, horizon, horizon);
        Add(rows, horizon, version);
    }

    public long Version { get; private set; }

    /// <summary>Rows from before this may be missing.</summary>
    public UnixTime Horizon { get; private set; }

    public void Add(RowBatch recent, UnixTime horizon, long version)
    {
        Advance(horizon);
        Version = version;
        if (recent.Count == 0)
            return;
        _batches.Add((recent, recent.Span));
        foreach (var index in _indexes.Values)
            index.Add(recent);
    }

    /// <summary>Every row in a window, among others.</summary>
    public RowBatch[] Around(TimeWindow window) => [.. _batches.Where(batch => batch.Span.Overlaps(window)).Select(batch => batch.Rows)];

    public void Advance(UnixTime horizon)
    {
        Horizon = UnixTime.Max(Horizon, horizon);
        if (Horizon - _trimmed < TrimEvery)
            return;
        _batches.RemoveAll(batch => batch.Span.To < Horizon);
        _indexes.Clear();
        _trimmed = Horizon;
    }

    public EntityIndex Index(string kind)
    {
        if (!_indexes.TryGetValue(kind, out var index))
        {
            _indexes[kind] = index = new EntityIndex(_stream.Schema, _stream.Entities.Single(entities => entities.Name == kind).EntitiesOf);
            _batches.ForEach(batch => index.Add(batch.Rows));
        }
        return index;
    }
}
