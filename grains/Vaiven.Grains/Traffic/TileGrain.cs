using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Vaiven.Analytics.Streams;
using Vaiven.Analytics.Traffic;
using Vaiven.Contracts.Positions;
using Vaiven.Contracts.Traffic;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Traffic;

/// <summary>Vehicles leave a trail of tiles behind them, so one that is neither fed nor asked soon leaves memory.</summary>
[GrainType("tile"), HashBasedPlacement, CollectionAgeLimit(Minutes = 2)]
internal sealed class TileGrain(EngineOptions options) : EntityGrain(Kind, PositionColumns.Schema), ITileGrain
{
    public static readonly EntityKind<ITileGrain> Kind =
        new("tile", (rows, row, spare) => Name(TileTraffic.TileOf(Fix.At(rows, row).Point), spare));

    // The clock moves on while a question runs.
    private static readonly TimeSpan Room = TimeSpan.FromMinutes(5);

    protected override TimeSpan ForgetsSooner => options.Horizon - TileTraffic.Recent - Room;

    public static string EntityOf(MapCell tile) => Encoding.UTF8.GetString(Name(tile, stackalloc byte[EntityIndex.SpareBytes]));

    public Task<VehicleTraffic[]> Tally(Scan<VehicleTraffic[]> scan, LiveView view) => Run(scan, view);

    private static ReadOnlySpan<byte> Name(MapCell tile, Span<byte> spare) =>
        Utf8.TryWrite(spare, CultureInfo.InvariantCulture, $"{tile.X},{tile.Y}", out var length) ? spare[..length] : [];
}
