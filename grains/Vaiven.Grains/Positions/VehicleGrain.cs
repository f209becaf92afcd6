using Vaiven.Contracts.Positions;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Positions;

[GrainType("vehicle"), HashBasedPlacement]
internal sealed class VehicleGrain() : EntityGrain(Kind, PositionColumns.Schema), IVehicleGrain
{
    public static readonly EntityKind<IVehicleGrain> Kind = new("vehicle", (rows, row, _) => rows.Utf8(PositionColumns.Vehicle, row));

    public Task<TPartial> Scan<TPartial>(Scan<TPartial> scan, LiveView view) => Run(scan, view);
}
