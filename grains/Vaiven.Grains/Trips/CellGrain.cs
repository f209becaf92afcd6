using Vaiven.Contracts.Trips;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Trips;

[GrainType("cell"), HashBasedPlacement]
internal sealed class CellGrain() : EntityGrain<Trip>(TripStream.Cells, TripColumns.Trips, trip => trip.Dropoff), ICellGrain
{
    public async Task<TPartial> TallyDepartures<TPartial>(TripScan<TPartial> scan, LiveView view)
    {
        var here = TripStream.PlaceOf(Entity);
        return scan.Tally((await RowsSince(scan.Window.From, view)).Where(trip => trip.From.Place == here));
    }

    public async Task<TPartial> TallyAll<TPartial>(TripScan<TPartial> scan, LiveView view) =>
        scan.Tally(await RowsSince(scan.Window.From, view));
}
