using System.Runtime.InteropServices;

namespace Vaiven.Contracts.Streams;

/// <summary>Rows of any stream, column by column. Whoever creates a batch fills it, and nobody changes it afterwards.</summary>
[GenerateSerializer, Immutable, Alias("RowBatch")]
internal sealed class RowBatch
{
    /// <summary>Stands for a number that the row does not have.</summary>
    public const long Missing = long.MinValue;

    // Bytes, because Orleans sends those in one copy and other arrays element by element.
    [Id(0)]
    private readonly byte[] _numbers;

    [Id(1)]
    private readonly string?[] _texts;

    [Id(2)]
    private readonly int _capacity;

    public RowBatch(StreamSchema schema, int count)
        : this(schema.Numbers.Count, schema.Texts.Count, count)
    {
    }

    private RowBatch(int numberColumns, int textColumns, int count)
    {
        (NumberColumns, TextColumns, Count, _capacity) = (numberColumns, textColumns, count, count);
        _numbers = new byte[checked(numberColumns * count * sizeof(long))];
        _texts = new string?[textColumns * count];
    }

    [Id(3)]
    public int NumberColumns { get; private set; }

    [Id(4)]
    public int TextColumns { get; private set; }

    [Id(5)]
    public int Count { get; private set; }

    /// <summary>From the earliest row to the latest. The batch must have a row.</summary>
    public TimeWindow Span
    {
        get
        {
            long first = long.MaxValue, last = long.MinValue;
            foreach (var time in Numbers(StreamSchema.TimeColumn))
                (first, last) = (Math.Min(first, time), Math.Max(last, time));
            return new TimeWindow(new UnixTime(first), new UnixTime(last));
        }
    }

    public static RowBatch Concat(StreamSchema schema, IReadOnlyList<RowBatch> parts)
    {
        if (parts.Count == 1)
            return parts[0];
        var whole = new RowBatch(schema, parts.Sum(part => part.Count));
        var start = 0;
        foreach (var part in parts)
        {
            for (var column = 0; column < whole.NumberColumns; column++)
                part.Numbers(column).CopyTo(whole.Numbers(column)[start..]);
            for (var column = 0; column < whole.TextColumns; column++)
                part.Texts(column).CopyTo(whole.Texts(column)[start..]);
            start += part.Count;
        }
        return whole;
    }

    public Span<long> Numbers(int column) => MemoryMarshal.Cast<byte, long>(_numbers.AsSpan()).Slice(column * _capacity, Count);

    public Span<string?> Texts(int column) => _texts.AsSpan(column * _capacity, Count);

    public ref long Number(int column, int row) => ref MemoryMarshal.Cast<byte, long>(_numbers.AsSpan())[(column * _capacity) + row];

    public ref string? Text(int column, int row) => ref _texts[(column * _capacity) + row];

    public UnixTime Time(int row) => new(Number(StreamSchema.TimeColumn, row));

    /// <summary>For a creator that filled fewer rows than it made room for.</summary>
    public void Truncate(int count) => Count = Math.Min(Count, count);

    public RowBatch Select(ReadOnlySpan<int> rows)
    {
        var selected = new RowBatch(NumberColumns, TextColumns, rows.Length);
        for (var column = 0; column < NumberColumns; column++)
            Gather(Numbers(column), rows, selected.Numbers(column));
        for (var column = 0; column < TextColumns; column++)
            Gather(Texts(column), rows, selected.Texts(column));
        return selected;
    }

    /// <summary>The rows that pass, without a copy when all do.</summary>
    public RowBatch Where(Func<int, bool> keep)
    {
        var rows = new int[Count];
        var kept = 0;
        for (var row = 0; row < Count; row++)
        {
            if (keep(row))
                rows[kept++] = row;
        }
        return kept == Count ? this : Select(rows.AsSpan(0, kept));
    }

    public RowBatch Since(UnixTime from) => Where(row => Time(row) >= from);

    /// <summary>By time, then by the other columns, so that the same rows always come in the same order.</summary>
    public RowBatch InOrder()
    {
        int[] order = [.. Enumerable.Range(0, Count)];
        Array.Sort(order, (a, b) =>
        {
            var sign = 0;
            for (var column = 0; sign == 0 && column < NumberColumns; column++)
                sign = Number(column, a).CompareTo(Number(column, b));
            for (var column = 0; sign == 0 && column < TextColumns; column++)
                sign = string.CompareOrdinal(Text(column, a), Text(column, b));
            return sign;
        });
        return Select(order);
    }

    private static void Gather<T>(ReadOnlySpan<T> from, ReadOnlySpan<int> rows, Span<T> to)
    {
        for (var i = 0; i < rows.Length; i++)
            to[i] = from[rows[i]];
    }
}
