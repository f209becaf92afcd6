namespace Vaiven.Storage.Streams;

/// <summary>
/// A small batch as a journal entry, where Parquet's footer would outweigh the rows. The row count comes first, then
/// each number column as zigzag varints of the step from the row before, then each text column, with "" for none.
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
            foreach (var text in rows.Texts(column))
                writer.Write(text ?? "");
        }
        return entry.ToArray();
    }

    public static RowBatch Decode(StreamSchema schema, byte[] entry)
    {
        using var reader = new BinaryReader(new MemoryStream(entry));
        var rows = new RowBatch(schema, reader.Read7BitEncodedInt());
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
            foreach (ref var text in rows.Texts(column))
                text = reader.ReadString() is { Length: > 0 } read ? read : null;
        }
        return rows;
    }
}
