using System.Runtime.InteropServices;
using System.Text;

namespace Vaiven.Analytics.Streams;

/// <summary>The UTF-8 name of an entity that a row concerns, or nothing. A name that is computed is written to the spare bytes.</summary>
internal delegate ReadOnlySpan<byte> EntityOfRow(RowBatch rows, int row, Span<byte> spare);

/// <summary>Finds each entity's rows among some batches, without copying them until they are asked for.</summary>
internal sealed class EntityIndex(StreamSchema schema, IReadOnlyList<EntityOfRow> entitiesOf)
{
    public const int SpareBytes = 32;

    private const int None = -1;

    private readonly Dictionary<byte[], Entry> _entries = new(Utf8Comparer.Instance);
    private readonly List<RowBatch> _batches = [];

    // An entity's rows are a chain through this list, newest first, so the collector has no object per entity to trace.
    private readonly List<(int Batch, int Row, int Previous)> _places = [];

    public void Add(RowBatch rows)
    {
        var entries = _entries.GetAlternateLookup<ReadOnlySpan<byte>>();
        Span<byte> spare = stackalloc byte[SpareBytes];
        _batches.Add(rows);
        for (var row = 0; row < rows.Count; row++)
        {
            var firstOfRow = _places.Count;
            for (var i = 0; i < entitiesOf.Count; i++)
            {
                if (entitiesOf[i](rows, row, spare) is not { IsEmpty: false } name)
                    continue;
                ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(entries, name, out var isKnown);

                // As when a trip ends in the cell where it starts.
                if (isKnown && entry.Last >= firstOfRow)
                    continue;
                _places.Add((_batches.Count - 1, row, isKnown ? entry.Last : None));
                entry = new Entry(_places.Count - 1, entry.Rows + 1, isKnown ? UnixTime.Max(entry.Newest, rows.Time(row)) : rows.Time(row));
            }
        }
    }

    /// <summary>Null if there are more than wanted.</summary>
    public string[]? ActiveSince(UnixTime since, int most = int.MaxValue) =>
        _entries.Values.Count(entry => entry.Newest >= since) > most
            ? null
            : [.. _entries.Where(entry => entry.Value.Newest >= since).Select(entry => Encoding.UTF8.GetString(entry.Key))];

    public RowBatch RowsOf(string entity)
    {
        if (!_entries.TryGetValue(Encoding.UTF8.GetBytes(entity), out var entry))
            return new RowBatch(schema);

        // An entity's rows have about the same text, since its own name is most of it.
        var latest = _batches[_places[entry.Last].Batch];
        var gathered = new RowBatch(schema, entry.Rows, entry.Rows * (latest.TextBytesOf(_places[entry.Last].Row) + 1));
        for (var place = entry.Last; place != None; place = _places[place].Previous)
            gathered.Append(_batches[_places[place].Batch], _places[place].Row);
        return gathered;
    }

    private readonly record struct Entry(int Last, int Rows, UnixTime Newest);
}
