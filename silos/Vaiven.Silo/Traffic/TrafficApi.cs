using Vaiven.Client.Requests;
using Vaiven.Client.Traffic;
using Vaiven.Contracts.Access;
using Vaiven.Formats.Traffic;
using Vaiven.Silo.Access;
using Vaiven.Silo.Http;

namespace Vaiven.Silo.Traffic;

/// <summary>The routes and gauges of traffic. They mix every owner's vehicles, so all are closed to a token for one owner.</summary>
internal static class TrafficApi
{
    // The first is the default.
    private static readonly (string Type, GraphFormat Format)[] MediaTypes =
    [
        (Replies.Csv, GraphFormat.Csv),
        ("application/vnd.apache.parquet", GraphFormat.Parquet),
        ("application/graphml+xml", GraphFormat.GraphMl),
    ];

    private static readonly Parameter<GraphFormat?> Format =
        Parameter.Choice<GraphFormat>("format", "The format of the edges [default: by the Accept header, or csv]");

    public static void Map(Api api)
    {
        api.MapQuestion(TrafficRequests.Graph);
        api.MapQuestion(TrafficRequests.Centrality);
        api.MapQuestion(TrafficRequests.Now);

        var edges = new Operation(
            "trafficEdges", "The edges of each day's graph", AccessRule.For(Role.Read), [.. TrafficRequests.GraphParameters, Format])
        {
            Gives = [.. MediaTypes.Select(media => media.Type)],
        };
        api.Map(HttpMethod.Get, $"{Api.Dataset}/traffic/edges", edges, Export).Produces(StatusCodes.Status200OK);

        api.Gauges.AddForEachDataset(
            dataset => dataset.Spans.Positions,
            (dataset, cancellation) => dataset.Traffic.Pulse(cancellation),
            (new("vaiven.traffic.vehicles", "{vehicle}", "Vehicles seen in the 15 minutes up to the dataset's clock"), now => now.Vehicles),
            (new("vaiven.traffic.tiles", "{tile}", "The map tiles that they were seen in"), now => now.Tiles),
            (new("vaiven.traffic.speed.kmh", "{km/h}", "The mean speed of their positions"), now => now.MeanSpeedKmh));
    }

    private static async Task Export(ApiRequest request)
    {
        var (question, asked) = (TrafficRequests.GraphsOf(request.Given), request.Given.Get(Format));
        var accepted = request.Preferred([.. request.Operation.Gives]);
        var (type, format) =
            MediaTypes.FirstOrDefault(media => asked is null ? media.Type == accepted : media.Format == asked, MediaTypes[0]);

        using var downloading = await request.Service<Admission>().Download(request.Cancellation);
        request.Http.Response.ContentType = type;
        request.Http.Response.Headers.ContentDisposition =
            $"attachment; filename={request.Dataset.Name}-edges.{format.ToString().ToLowerInvariant()}";
        var edges = new ReplyStream(request.Http);
        await request.Dataset.Traffic.ExportAsync(edges, format, question, progress: null, request.Cancellation);
        await edges.FlushAsync(request.Cancellation);
    }
}
