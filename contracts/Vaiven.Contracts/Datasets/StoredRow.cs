namespace Vaiven.Contracts.Datasets;

/// <summary>A row of a reference table, which replaces the stored one with the same key.</summary>
[GenerateSerializer, Immutable, Alias("StoredRow")]
internal readonly record struct StoredRow([property: Id(0)] string Key, [property: Id(1)] byte[] Content)
{
    public static StoredRow Of(string key, Action<BinaryWriter> write)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        write(writer);
        return new StoredRow(key, content.ToArray());
    }

    public BinaryReader Open() => new(new MemoryStream(Content));
}
