using Vaiven.Contracts.Trips;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Trips;

[GrainType("taxi"), HashBasedPlacement]
internal sealed class TaxiGrain() : EntityGrain<Trip>(TripStream.Taxis, TripColumns.Trips, trip => trip.Dropoff), ITaxiGrain
{
    public async Task<TPartial> Tally<TPartial>(TripScan<TPartial> scan, LiveView view) =>
        scan.Tally(await RowsSince(scan.Window.From, view));
}
