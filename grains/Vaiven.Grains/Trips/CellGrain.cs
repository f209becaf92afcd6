using Vaiven.Contracts.Trips;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Trips;

[GrainType("cell"), HashBasedPlacement]
internal sealed class CellGrain() : EntityGrain(TripStream.Cells, TripColumns.Schema), ICellGrain
{
    public async Task<TPartial> TallyDepartures<TPartial>(TripScan<TPartial> scan, LiveView view)
    {
        var here = TripStream.PlaceOf(Entity);
        return scan.Tally(TripRow.In(scan.Window, await RowsSince(scan.Window.From, view)).Where(trip => trip.From == here));
    }

    public Task<TPartial> TallyAll<TPartial>(TripScan<TPartial> scan, LiveView view) => Run(scan, view);
}
