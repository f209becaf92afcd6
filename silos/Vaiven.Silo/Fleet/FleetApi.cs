using Vaiven.Client.Fleet;
using Vaiven.Client.Positions;
using Vaiven.Silo.Http;
using Vaiven.Silo.Ingest;

namespace Vaiven.Silo.Fleet;

/// <summary>The routes of positions and the fleet.</summary>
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
    }
}
