using Vaiven.Client.Hotspots;
using Vaiven.Contracts.Access;
using Vaiven.Contracts.Hotspots;
using Vaiven.Formats.Hotspots;
using Vaiven.Formats.Output;
using Vaiven.Silo.Access;
using Vaiven.Silo.Http;
using Vaiven.Silo.Jobs;
using Vaiven.Silo.Telemetry;

namespace Vaiven.Silo.Hotspots;

/// <summary>The routes and gauges of hotspots.</summary>
internal static class HotspotApi
{
    private static readonly Gauge Stored = new("vaiven.hotspots.stored", "{hotspot}", "The hotspots of a model, in all its slots");
    private static readonly Gauge Age = new("vaiven.hotspots.model.age", "s", "The time since a model was trained");

    public static void Map(Api api)
    {
        api.MapWork(HttpMethod.Post, HotspotRequests.Train, Role.Admin);
        api.MapWork(HttpMethod.Get, HotspotRequests.Backtest, Role.Read);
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

    /// <summary>It takes a job's place even when its caller waits for it, since it costs the same.</summary>
    private static void MapWork<TAnswer>(this Api api, HttpMethod method, LongWork<TAnswer> work, Role role)
    {
        var operation = new Operation(Operation.NameOf(work.Name), work.Summary, AccessRule.For(role), [.. work.Parameters, Replies.Format])
        {
            Gives = [Replies.Csv],
        };
        api.Map(method, $"{Api.Dataset}/{work.Name.Replace(' ', '/')}", operation, async request =>
        {
            var (run, dataset) = (work.Read(request.Given), request.Dataset);
            if (JobApi.IsWanted(request))
            {
                await JobApi.Start(request, holds: null, async (progress, stop) => work.Present(await run(dataset, progress, stop)).Json());
                return;
            }
            using var admitted = request.Service<Admission>().Job();
            await request.Reply(work.Present(await run(dataset, progress: null, request.Cancellation)));
        }).Produces<TAnswer>().Produces<JobStatus>(StatusCodes.Status202Accepted);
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
