using Vaiven.Contracts.Positions;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Positions;

[GrainType("vehicle"), HashBasedPlacement]
internal sealed class VehicleGrain() : EntityGrain<Position>(Kind, PositionColumns.Positions, position => position.Time), IVehicleGrain
{
    public static readonly EntityKind<IVehicleGrain> Kind = new("vehicle", (rows, row) => (rows.Text(PositionColumns.Vehicle, row), null));

    public async Task<TPartial> Scan<TPartial>(Scan<TPartial> scan, LiveView view)
    {
        var window = scan.Filter.Window;
        return scan.Over(PositionColumns.ToBatch((await RowsSince(window.From, view)).Where(position => window.Contains(position.Time))));
    }
}
