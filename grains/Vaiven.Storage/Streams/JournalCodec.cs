namespace Vaiven.Storage.Streams;

/// <summary>
/// A small batch as a journal entry, where Parquet's footer would outweigh the rows. The row count comes first, then
/// each number column as zigzag varints of the step from the row before, then each text column as lengths and UTF-8.
/// </summary>
internal static class JournalCodec
{
    public static byte[] Encode(RowBatch rows)
    {
        using var entry = new MemoryStream();
        using var writer = new BinaryWriter(entry);
        writer.Write7BitEncodedInt(rows.Count);
        for (var column = 0; column < rows.NumberColumns; column++)
        {
            long previous = 0;
            foreach (var value in rows.Numbers(column))
            {
                var step = unchecked(value - previous);
                writer.Write7BitEncodedInt64((step << 1) ^ (step >> 63));
                previous = value;
            }
        }
        for (var column = 0; column < rows.TextColumns; column++)
        {
            for (var row = 0; row < rows.Count; row++)
            {
                writer.Write7BitEncodedInt(rows.Utf8(column, row).Length);
                writer.Write(rows.Utf8(column, row));
            }
        }
        return entry.ToArray();
    }

    public static RowBatch Decode(StreamSchema schema, byte[] entry)
    {
        using var reader = new BinaryReader(new MemoryStream(entry));
        var rows = new RowBatch(schema);
        rows.AddRows(reader.Read7BitEncodedInt());
        for (var column = 0; column < rows.NumberColumns; column++)
        {
            long previous = 0;
            foreach (ref var value in rows.Numbers(column))
            {
                var zigzag = reader.Read7BitEncodedInt64();
                previous = value = unchecked(previous + ((zigzag >>> 1) ^ -(zigzag & 1)));
            }
        }
        for (var column = 0; column < rows.TextColumns; column++)
        {
            for (var row = 0; row < rows.Count; row++)
            {
                var length = reader.Read7BitEncodedInt();
                rows.SetText(column, row, entry.AsSpan((int)reader.BaseStream.Position, length));
                reader.BaseStream.Position += length;
            }
        }
        return rows;
    }
}
