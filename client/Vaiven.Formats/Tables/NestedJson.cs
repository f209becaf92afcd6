using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Vaiven.Formats.Tables;

/// <summary>Unfolds a message that holds lists of rows: each item becomes an object of its own, with the members around its list.</summary>
internal static class NestedJson
{
    /// <summary>A message with no such list, or one that is not valid, comes back as it is.</summary>
    public static List<ReadOnlyMemory<byte>> Unfold(ReadOnlyMemory<byte> message, IReadOnlyList<string> listKeys)
    {
        if (!listKeys.Any(key => message.Span.IndexOf(Encoding.ASCII.GetBytes($"\"{key}\"")) >= 0))
            return [message];
        try
        {
            using var document = JsonDocument.Parse(message, new JsonDocumentOptions { AllowTrailingCommas = true });
            var rows = new List<ReadOnlyMemory<byte>>();
            Unfold(document.RootElement, [], listKeys, rows);
            return rows;
        }
        catch (JsonException)
        {
            return [message];
        }
    }

    private static void Unfold(JsonElement item, byte[] around, IReadOnlyList<string> listKeys, List<ReadOnlyMemory<byte>> rows)
    {
        // Each row repeats what is around it, so only short members are handed down.
        const int MostBytesAround = 2048;
        var (members, children) = (new List<byte>(), new List<JsonElement>());
        foreach (var member in item.ValueKind == JsonValueKind.Object ? item.EnumerateObject().ToArray() : [])
        {
            if (member.Value.ValueKind == JsonValueKind.Array && listKeys.Any(member.NameEquals))
                children.AddRange(member.Value.EnumerateArray());
            else if (JsonMarshal.GetRawUtf8Value(member.Value) is { Length: < MostBytesAround } value)
                members.AddRange([(byte)'"', .. JsonMarshal.GetRawUtf8PropertyName(member), .. "\":"u8, .. value, (byte)',']);
        }

        // An item's own members come first, so that they win over those around it.
        if (children is [])
            rows.Add((byte[])[(byte)'{', .. members, .. around, (byte)'}']);
        byte[] inherited = members.Count < 2 * MostBytesAround ? [.. members, .. around] : around;
        foreach (var child in children)
            Unfold(child, inherited, listKeys, rows);
    }
}
