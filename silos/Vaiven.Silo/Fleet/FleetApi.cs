using Vaiven.Client.Fleet;
using Vaiven.Client.Positions;
using Vaiven.Silo.Http;
using Vaiven.Silo.Ingest;

namespace Vaiven.Silo.Fleet;

/// <summary>The routes and gauges of positions and the fleet.</summary>
internal static class FleetApi
{
    public static void Map(Api api)
    {
        api.MapIngest(PositionRequests.Ingest);
        api.MapExport(PositionRequests.Export);
        Array.ForEach(FleetRequests.Tables, api.MapIngest);
        api.MapQuestion(FleetRequests.Vehicles);
        api.MapList(FleetRequests.Frames);
        api.MapQuestion(FleetRequests.Track);
        api.MapQuestion(FleetRequests.Alerts);
        api.MapList(FleetRequests.Hours);
        OsmAndApi.Map(api);

        api.Gauges.AddForEachDataset(
            dataset => dataset.Spans.Positions,
            (dataset, cancellation) => dataset.Fleet.Pulse(cancellation),
            (new("vaiven.fleet.vehicles", "{vehicle}", "Vehicles heard in the data's last ten minutes"), pulse => pulse.Vehicles),
            (new("vaiven.fleet.speeding", "{vehicle}", "Those whose newest frame is over the limit"), pulse => pulse.Speeding),
            (new("vaiven.fleet.near_black_spot", "{vehicle}", "Those that move near a black spot"), pulse => pulse.NearBlackSpot));
    }
}
