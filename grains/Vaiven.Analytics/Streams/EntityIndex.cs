using System.Runtime.InteropServices;

namespace Vaiven.Analytics.Streams;

/// <summary>Names the entities that a row concerns: none, one, or two (a trip's start and end).</summary>
internal delegate (string? First, string? Second) EntitiesOfRow(RowBatch rows, int row);

/// <summary>Finds each entity's rows among some batches, without copying them until they are asked for.</summary>
internal sealed class EntityIndex(StreamSchema schema, EntitiesOfRow entitiesOf)
{
    private readonly Dictionary<string, Entry> _entries = [];

    public IReadOnlyCollection<string> Entities => _entries.Keys;

    public void Add(RowBatch rows)
    {
        for (var row = 0; row < rows.Count; row++)
        {
            var (first, second) = entitiesOf(rows, row);
            if (first is not null)
                Add(first, rows, row);
            if (second is not null && second != first)
                Add(second, rows, row);
        }
    }

    public string[] ActiveSince(UnixTime since) => [.. _entries.Where(entry => entry.Value.Newest >= since).Select(entry => entry.Key)];

    public RowBatch RowsOf(string entity)
    {
        var places = _entries.TryGetValue(entity, out var entry) ? entry.Rows : [];
        var gathered = new RowBatch(schema, places.Count);
        foreach (var (rows, row) in places)
            gathered.Append(rows, [row]);
        return gathered;
    }

    private void Add(string entity, RowBatch rows, int row)
    {
        var entry = CollectionsMarshal.GetValueRefOrAddDefault(_entries, entity, out _) ??= new Entry();
        entry.Rows.Add((rows, row));
        entry.Newest = UnixTime.Max(entry.Newest, rows.Time(row));
    }

    private sealed class Entry
    {
        public List<(RowBatch Rows, int Row)> Rows { get; } = [];

        public UnixTime Newest { get; set; } = UnixTime.DistantPast;
    }
}
