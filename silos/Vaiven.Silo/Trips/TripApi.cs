using Vaiven.Client.Trips;
using Vaiven.Silo.Http;
using Vaiven.Silo.Ingest;

namespace Vaiven.Silo.Trips;

/// <summary>The routes and gauges of trips.</summary>
internal static class TripApi
{
    public static void Map(Api api)
    {
        api.MapIngest(TripRequests.Ingest);
        api.MapExport(TripRequests.Export);
        api.MapQuestion(TripRequests.Routes);
        api.MapQuestion(TripRequests.Profit);
        api.MapQuestion(TripRequests.Taxi);
        api.MapQuestion(TripRequests.Cell);

        api.Gauges.AddForEachDataset(
            dataset => dataset.Spans.Trips,
            (dataset, cancellation) => dataset.Trips.Pulse(cancellation),
            (new("vaiven.city.trips", "{trip}", "Trips that ended in the 30 minutes up to the dataset's clock"), pulse => pulse.Trips),
            (new("vaiven.city.taxis", "{taxi}", "The taxis that made those trips"), pulse => pulse.Taxis),
            (new("vaiven.city.earnings", "{currency}", "Those trips' fares plus tips"), pulse => pulse.EarningsCents / 100.0));
    }
}
