using System.Globalization;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace Vaiven.Formats.Tables;

/// <summary>One column of a Parquet row group, able to write each value as text.</summary>
internal abstract class ParquetCells
{
    private const int LongestNumber = 64;

    /// <summary>False for a null.</summary>
    public abstract bool TryCopy(int index, TableRow row);

    public static Task<ParquetCells> Read(ParquetRowGroupReader group, DataField field, CancellationToken cancellation)
    {
        // The library marks wall-clock times Kind=Local. Only the file's own flag says that a time is an instant.
        var timeKind = field.SchemaElement?.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == true ? DateTimeKind.Utc : DateTimeKind.Unspecified;
        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => Numbers<double>(),
            TypeCode.Single => Column<float>((value, row) => Copy((double)value, default, row)),
            TypeCode.Decimal => Numbers<decimal>(),
            TypeCode.Int64 => Numbers<long>(),
            TypeCode.Int32 => Numbers<int>(),
            TypeCode.Int16 => Numbers<short>(),
            TypeCode.SByte => Numbers<sbyte>(),
            TypeCode.UInt64 => Numbers<ulong>(),
            TypeCode.UInt32 => Numbers<uint>(),
            TypeCode.UInt16 => Numbers<ushort>(),
            TypeCode.Byte => Numbers<byte>(),
            TypeCode.Boolean => Column<bool>((value, row) => row.CopyCell(value ? "true"u8 : "false"u8)),
            TypeCode.DateTime => Column<DateTime>((value, row) =>
                Copy(DateTime.SpecifyKind(value, timeKind), timeKind == DateTimeKind.Utc || value.Ticks % TimeSpan.TicksPerSecond != 0 ? "O" : "s", row)),
            _ when field.ClrType == typeof(Guid) => Numbers<Guid>(),
            _ when field.ClrType == typeof(ReadOnlyMemory<byte>) => Column<ReadOnlyMemory<byte>>((value, row) => row.CopyCell(value.Span)),
            _ when field.ClrType == typeof(ReadOnlyMemory<char>) || field.ClrType == typeof(string) => Column<ReadOnlyMemory<char>>((value, row) =>
                row.EndCopiedCell(Encoding.UTF8.GetBytes(value.Span, row.Room(Encoding.UTF8.GetMaxByteCount(value.Length))))),
            _ => throw VaivenException.BadInput($"its column {field.Name} holds {field.ClrType.Name} values, which are not text, numbers or times."),
        };

        Task<ParquetCells> Numbers<T>()
            where T : struct, IUtf8SpanFormattable => Column<T>((value, row) => Copy(value, default, row));

        async Task<ParquetCells> Column<T>(Action<T, TableRow> copy)
            where T : struct
        {
            var values = new T[group.RowCount];
            var levels = field.MaxDefinitionLevel > 0 ? new int[values.Length] : null;
            await group.ReadRawAsync<T>(field, values, levels is null ? default(Memory<int>?) : levels, null, cancellation);
            return new Cells<T>(values, levels, copy);
        }
    }

    private static void Copy<T>(T value, ReadOnlySpan<char> format, TableRow row)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(row.Room(LongestNumber), out var length, format, CultureInfo.InvariantCulture);
        row.EndCopiedCell(length);
    }

    private sealed class Cells<T> : ParquetCells
    {
        private readonly T[] _values;
        private readonly int[]? _positions;
        private readonly Action<T, TableRow> _copy;

        // The values come with the nulls left out. Each row's level becomes its value's position, or -1.
        public Cells(T[] values, int[]? levels, Action<T, TableRow> copy)
        {
            (_values, _positions, _copy) = (values, levels, copy);
            var next = 0;
            foreach (ref var level in levels.AsSpan())
                level = level == 0 ? -1 : next++;
        }

        public override bool TryCopy(int index, TableRow row)
        {
            var position = _positions?[index] ?? index;
            if (position >= 0)
                _copy(_values[position], row);
            return position >= 0;
        }
    }
}
