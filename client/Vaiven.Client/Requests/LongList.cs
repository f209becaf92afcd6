using NetTopologySuite.Geometries;
using Vaiven.Client.Datasets;
using Vaiven.Formats.Output;

namespace Vaiven.Client.Requests;

internal enum AnswerFormat
{
    Json,
    Csv,
    GeoJson,
}

/// <summary>A question whose answer is a list of any length, which every front end writes as it is read.</summary>
internal sealed record LongList<TRow>(
    string Name, string Summary, Parameter[] Filters, Func<Arguments, DatasetClient, CancellationToken, IAsyncEnumerable<TRow>> Find)
{
    public Parameter[] Parameters => [.. Filters, DatasetRequests.Top];

    public required Func<Arguments, string> WhyEmpty { get; init; }

    /// <summary>Null if the rows have no place.</summary>
    public Func<TRow, Geometry?>? Shape { get; init; }

    public IAsyncEnumerable<TRow> Rows(Arguments given, DatasetClient dataset, CancellationToken cancellation) =>
        Find(given, dataset, cancellation).Take(given.Get(DatasetRequests.Top) ?? int.MaxValue);

    public Task Write(TextWriter output, AnswerFormat format, IAsyncEnumerable<TRow> rows) => format switch
    {
        AnswerFormat.Csv => AnswerCsv.Write(output, rows),
        AnswerFormat.GeoJson => AnswerJson.WriteList(
            output,
            "\"type\":\"FeatureCollection\",\"features\"",
            rows.Select(row => AnswerGeoJson.Feature(AnswerJson.Of(row), Shape!(row)))),
        _ => AnswerJson.WriteList(output, "\"rows\"", rows.Select(AnswerJson.Of)),
    };
}
