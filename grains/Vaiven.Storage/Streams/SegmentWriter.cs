using System.Buffers;
using System.IO.Compression;
using Parquet;
using Parquet.Schema;

namespace Vaiven.Storage.Streams;

/// <summary>Writes rows as a Parquet file of the history.</summary>
internal static class SegmentWriter
{
    private const int RowGroupRows = 80_000;

    public static async Task Write(Stream file, StreamSchema schema, RowBatch rows)
    {
        DataField[] numbers = [.. schema.Numbers.Select(column => new DataField(column.Name, column.IsNarrow ? typeof(int) : typeof(long), column.IsOptional))];
        DataField[] texts = [.. schema.Texts.Select(name => new DataField(name, typeof(string), isNullable: true))];

        // The library's default Zstd level is a hundred times slower, for a few percent of the size.
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Zstd, CompressionLevel = CompressionLevel.Fastest };
        foreach (var field in numbers)
            options.ColumnEncodingHints[field.Name] = EncodingHint.DeltaBinaryPacked;
        foreach (var field in texts)
            options.ColumnEncodingHints[field.Name] = EncodingHint.Dictionary;

        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema([.. numbers, .. texts]), file, options);
        for (var start = 0; start < rows.Count; start += RowGroupRows)
        {
            var range = start..Math.Min(rows.Count, start + RowGroupRows);
            using var group = writer.CreateRowGroup();
            for (var column = 0; column < numbers.Length; column++)
            {
                await (schema.Numbers[column].IsNarrow
                    ? Write(group, numbers[column], rows.Numbers(column)[range], RowBatch.Missing, static value => (int)value)
                    : Write(group, numbers[column], rows.Numbers(column)[range], RowBatch.Missing, static value => value));
            }
            for (var column = 0; column < texts.Length; column++)
                await Write(group, texts[column], rows.Texts(column)[range], null, static text => text.AsMemory());
        }
    }

    private static Task Write<TValue, TStored>(ParquetRowGroupWriter group, DataField field, ReadOnlySpan<TValue> column, TValue missing, Func<TValue, TStored> convert)
        where TStored : struct
    {
        var values = ArrayPool<TStored>.Shared.Rent(column.Length);
        var defined = ArrayPool<int>.Shared.Rent(column.Length);
        var count = 0;
        for (var row = 0; row < column.Length; row++)
        {
            var isMissing = EqualityComparer<TValue>.Default.Equals(column[row], missing);
            defined[row] = isMissing ? 0 : 1;
            if (!isMissing)
                values[count++] = convert(column[row]);
        }
        return WriteAndReturn(column.Length);

        async Task WriteAndReturn(int rows)
        {
            var levels = field.IsNullable ? defined.AsMemory(0, rows) : default(ReadOnlyMemory<int>?);
            await group.WriteAllPartsAsync<TStored>(field, values.AsMemory(0, count), levels, null, CancellationToken.None);
            ArrayPool<TStored>.Shared.Return(values, clearArray: true);
            ArrayPool<int>.Shared.Return(defined);
        }
    }
}
