using Vaiven.Client.Hotspots;
using Vaiven.Contracts.Access;
using Vaiven.Contracts.Hotspots;
using Vaiven.Formats.Hotspots;
using Vaiven.Silo.Access;
using Vaiven.Silo.Http;
using Vaiven.Silo.Telemetry;

namespace Vaiven.Silo.Hotspots;

/// <summary>The routes and gauges of hotspots.</summary>
internal static class HotspotApi
{
    private static readonly Gauge Stored = new("vaiven.hotspots.stored", "{hotspot}", "The hotspots of a model, in all its slots");
    private static readonly Gauge Age = new("vaiven.hotspots.model.age", "s", "The time since a model was trained");

    public static void Map(Api api)
    {
        api.MapQuestion(HotspotRequests.Train);
        api.MapQuestion(HotspotRequests.Backtest);
        api.MapQuestion(HotspotRequests.List);
        api.MapQuestion(HotspotRequests.Recommend);
        api.MapQuestion(HotspotRequests.Demand);
        api.MapQuestion(HotspotRequests.Correlations);

        var edit = new Operation(
            "hotspotsEdit",
            $"{HotspotRequests.EditSummary}. A body is its new polygon, as GeoJSON",
            AccessRule.For(Role.Admin),
            HotspotRequests.EditParameters);
        api.Map(HttpMethod.Post, $"{Api.Dataset}/hotspots/edit", edit, Edit).Produces<HotspotRow>();

        api.Gauges.Add([Stored, Age], async (engine, cancellation) =>
        {
            var readings = new List<Reading>();
            foreach (var dataset in GaugeBoard.Newest(await engine.ListDatasetsAsync(cancellation), dataset => dataset.Spans.Trips))
            {
                foreach (var model in await engine.Dataset(dataset.Name).Hotspots.Summaries(cancellation))
                {
                    (string, string)[] labels = [("dataset", dataset.Name), ("method", $"{model.Method}".ToLowerInvariant())];
                    readings.AddRange(Stored.Reads(model.Hotspots, labels), Age.Reads(model.Age.TotalSeconds, labels));
                }
            }
            return readings;
        });
    }

    private static async Task Edit(ApiRequest request)
    {
        using var room = request.Service<Admission>().Body(4L * HotspotLimits.PolygonBytes);
        var body = await HotspotPolygon.Text(request.Http.Request.Body, request.Cancellation);
        var edit = HotspotRequests.EditOf(request.Given, body == "" ? null : body);
        await request.Reply(HotspotRequests.Edited(
            await request.Dataset.Hotspots.EditAsync(request.Given.Get(HotspotRequests.Id)!, edit, request.Cancellation)));
    }
}
