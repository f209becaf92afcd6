using System.Buffers;
using Parquet;
using Parquet.Schema;

namespace Vaiven.Storage.Streams;

/// <summary>Reads the rows and columns that a filter asks for from a Parquet file of the history.</summary>
internal static class SegmentReader
{
    private delegate Span<T> ColumnOf<T>();

    public static async Task<List<RowBatch>> Read(Stream file, StreamSchema schema, RowFilter filter)
    {
        await using var reader = await ParquetReader.CreateAsync(file);
        var fields = reader.Schema.DataFields;
        var ranges = filter.Ranges;
        int[] numbers = [.. (filter.Numbers ?? Enumerable.Range(0, schema.Numbers.Count)).Union(ranges.Select(range => range.Column))];
        int[] texts = [.. (filter.Texts ?? Enumerable.Range(0, schema.Texts.Count)).Union(filter.Owners is null ? [] : [StreamSchema.OwnerColumn])];

        var batches = new List<RowBatch>();
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            if (!ranges.All(range => MayHold(group, fields[range.Column], range)))
                continue;

            var rows = new RowBatch(schema, (int)group.RowCount);
            foreach (var column in numbers)
            {
                await (schema.Numbers[column].IsNarrow
                    ? Read<int, long>(group, fields[column], () => rows.Numbers(column), RowBatch.Missing, static value => value)
                    : Read<long, long>(group, fields[column], () => rows.Numbers(column), RowBatch.Missing, static value => value));
            }
            foreach (var column in texts)
                await Read<ReadOnlyMemory<char>, string?>(group, fields[schema.Numbers.Count + column], () => rows.Texts(column), null, static text => text.ToString());
            batches.Add(rows.Where(row => filter.Passes(rows, row)));
        }
        return batches;
    }

    private static bool MayHold(ParquetRowGroupReader group, DataField field, ColumnRange range) =>
        group.GetStatistics(field) is not { MinValue: long least, MaxValue: long most } || (least <= range.Most && range.Least <= most);

    private static async Task Read<TStored, TValue>(ParquetRowGroupReader group, DataField field, ColumnOf<TValue> target, TValue missing, Func<TStored, TValue> convert)
        where TStored : struct
    {
        var count = (int)group.RowCount;
        var values = ArrayPool<TStored>.Shared.Rent(count);
        var defined = ArrayPool<int>.Shared.Rent(count);
        await group.ReadRawAsync(field, values.AsMemory(0, count), field.IsNullable ? defined.AsMemory(0, count) : default(Memory<int>?), null);

        var column = target();
        var isNullable = field.IsNullable;
        for (int row = 0, next = 0; row < count; row++)
            column[row] = isNullable && defined[row] == 0 ? missing : convert(values[next++]);
        ArrayPool<TStored>.Shared.Return(values, clearArray: true);
        ArrayPool<int>.Shared.Return(defined);
    }
}
