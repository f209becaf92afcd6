using Vaiven.Contracts.Trips;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Trips;

[GrainType("taxi"), HashBasedPlacement]
internal sealed class TaxiGrain() : EntityGrain(TripStream.Taxis, TripColumns.Schema), ITaxiGrain
{
    public Task<TPartial> Tally<TPartial>(TripScan<TPartial> scan, LiveView view) => Run(scan, view);
}
