using Vaiven.Client.Geo;
using Vaiven.Silo.Access;
using Vaiven.Silo.Datasets;
using Vaiven.Silo.Fleet;
using Vaiven.Silo.Hotspots;
using Vaiven.Silo.Ingest;
using Vaiven.Silo.Jobs;
using Vaiven.Silo.Telecom;
using Vaiven.Silo.Telemetry;
using Vaiven.Silo.Traffic;
using Vaiven.Silo.Trips;
using Vaiven.Silo.Web;

namespace Vaiven.Silo.Http;

/// <summary>All that a silo serves. A family adds its file here.</summary>
internal static class ApiRoutes
{
    public static void Map(Api api, SiloTelemetry? telemetry, string? siloAddress)
    {
        TripApi.Map(api);
        HotspotApi.Map(api);
        FleetApi.Map(api);
        TrafficApi.Map(api);
        TelecomApi.Map(api);
        api.MapIngest(AreaRequests.Ingest);

        LayerApi.Map(api);
        DatasetApi.Map(api);
        JobApi.Map(api);
        TokenApi.Map(api);
        MonitoringApi.Map(api, telemetry);
        EngineGauges.Add(api.Gauges, siloAddress);
        api.App.MapOpenApi().WithMetadata(AccessRule.Open);
    }
}
