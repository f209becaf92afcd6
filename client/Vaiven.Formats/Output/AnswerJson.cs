using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Vaiven.Contracts.Ingest;
using Vaiven.Contracts.Trips;

namespace Vaiven.Formats.Output;

/// <summary>An answer's JSON is its .NET type in camelCase, and its CSV and GeoJSON are made from that JSON.</summary>
[JsonSerializable(typeof(IngestReport))]
[JsonSerializable(typeof(RejectedRow))]
[JsonSerializable(typeof(EngineStatus))]
[JsonSerializable(typeof(RouteRanking))]
[JsonSerializable(typeof(ProfitRanking))]
[JsonSerializable(typeof(TaxiReport))]
[JsonSerializable(typeof(CellReport))]
internal sealed partial class AnswerJson : JsonSerializerContext
{
    public static JsonSerializerOptions Settings => field ??= new JsonSerializerOptions
    {
        TypeInfoResolver = Default,
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter<TaxiState>(JsonNamingPolicy.KebabCaseLower) },

        // Leaves accents and quotes readable. Control characters are still escaped.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static JsonObject Of<T>(T answer) =>
        JsonSerializer.SerializeToNode(answer, (JsonTypeInfo<T>)Settings.GetTypeInfo(typeof(T)))!.AsObject();
}
