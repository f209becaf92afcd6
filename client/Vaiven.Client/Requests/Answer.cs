using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using Vaiven.Formats.Output;

namespace Vaiven.Client.Requests;

/// <summary>An answer in the formats that programs read. Each is made only if it is the one asked for.</summary>
internal sealed record Answer(Func<JsonObject> Json, Func<TextWriter, Task> Csv)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>A geometry for each row, for an answer whose rows have a place.</summary>
    public Func<Task<IEnumerable<Geometry?>>>? Shapes { get; init; }

    public static Answer Of<TAnswer, TRow>(TAnswer answer, IEnumerable<TRow> rows) =>
        new(() => AnswerJson.Of(answer), output => AnswerCsv.Write(output, rows.ToAsyncEnumerable()));

    public static Answer Of<TRow>(TRow row) => Of(row, [row]);

    public static Answer List<TRow>(IReadOnlyList<TRow> rows) => new(
        () => new JsonObject { ["rows"] = new JsonArray([.. rows.Select(AnswerJson.Of)]) },
        output => AnswerCsv.Write(output, rows.ToAsyncEnumerable()));

    /// <summary>What a command did, as a few fields.</summary>
    public static Answer Outcome(JsonObject fields) => new(() => fields, output => AnswerCsv.Write(output, fields));

    public async Task<JsonObject> GeoJson() => AnswerGeoJson.Of(Json(), await Shapes!());
}
