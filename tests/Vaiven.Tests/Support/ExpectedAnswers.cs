using System.Text.Json;
using System.Text.Json.Nodes;

namespace Vaiven.Tests.Support;

/// <summary>Commands on real files, with answers that were computed independently.</summary>
internal static class ExpectedAnswers
{
    public static async Task<List<JsonNode>> Read(string family)
    {
        var cases = JsonNode.Parse(await File.ReadAllTextAsync(RealData.Path($"expected/{family}.json")))!.AsArray();
        Assert.NotEmpty(cases);
        return [.. cases.Select(item => item!.DeepClone())];
    }

    public static async Task Check(JsonNode item, Func<string[], Task<JsonNode>> run)
    {
        foreach (var arguments in item["setup"]!.AsArray())
            await run(Words(arguments!));
        foreach (var check in item["checks"]!.AsArray())
            Holds(check!["output"], await run(Words(check["args"]!)), $"{item["name"]}: {check["args"]!.ToJsonString()}: output");
    }

    private static string[] Words(JsonNode arguments) =>
    [
        .. arguments.AsArray().Select(word => $"{word}")
            .Select(word => word.StartsWith("data/", StringComparison.Ordinal) ? RealData.Path(word) : word),
    ];

    /// <summary>An object may hold more than is expected, a list must match whole, and numbers within 1e-6.</summary>
    private static void Holds(JsonNode? expected, JsonNode? actual, string where)
    {
        switch (expected, actual)
        {
            case (JsonObject fields, JsonObject given):
                foreach (var (name, value) in fields)
                    Holds(value, given.TryGetPropertyValue(name, out var member) ? member : "(missing)", $"{where}.{name}");
                break;
            case (JsonArray items, JsonArray given) when items.Count == given.Count:
                foreach (var (index, item) in items.Index())
                    Holds(item, given[index], $"{where}[{index}]");
                break;
            default:
                var areClose = expected?.GetValueKind() == JsonValueKind.Number && actual?.GetValueKind() == JsonValueKind.Number
                    && Math.Abs((double)expected - (double)actual) <= 1e-6 * Math.Max(1, Math.Abs((double)expected));
                Assert.True(
                    areClose || JsonNode.DeepEquals(expected, actual),
                    $"{where}: expected {expected?.ToJsonString()}, got {actual?.ToJsonString()}");
                break;
        }
    }
}
