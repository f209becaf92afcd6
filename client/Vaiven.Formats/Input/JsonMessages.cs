namespace Vaiven.Formats.Input;

/// <summary>A feed's message. Its number is where a reject says that it was, such as a Kafka offset.</summary>
internal readonly record struct FeedMessage(long Number, byte[] Content)
{
    public bool IsJson =>
        Content.Length <= InputLimits.LineBytes && Content.AsSpan().TrimStart(" \t\r\n"u8) is [(byte)'{' or (byte)'[', ..];
}

/// <summary>A feed's messages, loaded together. They are never refused, since no one reads the refusal: bad rows are rejects.</summary>
internal sealed class JsonMessages(string name, IReadOnlyList<FeedMessage> messages) : InputFile(name)
{
    public IReadOnlyList<FeedMessage> All => messages;

    internal override Stream Open(ReadPass pass) => new MemoryStream(messages[0].Content, writable: false);
}
