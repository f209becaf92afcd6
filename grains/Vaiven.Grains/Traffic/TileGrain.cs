using Vaiven.Analytics.Traffic;
using Vaiven.Contracts.Traffic;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Traffic;

/// <summary>Vehicles leave a trail of tiles behind them, so one that is neither fed nor asked soon leaves memory.</summary>
[GrainType("tile"), HashBasedPlacement, CollectionAgeLimit(Minutes = 2)]
internal sealed class TileGrain(EngineOptions options) : EntityGrain<Sighting>(Kind, TileTraffic.Sightings, TimeOf), ITileGrain
{
    public static readonly EntityKind<ITileGrain> Kind =
        new("tile", (rows, row) => (EntityOf(TileTraffic.TileOf(Fix.At(rows, row).Point)), null));

    // The clock moves on while a question runs.
    private static readonly TimeSpan Room = TimeSpan.FromMinutes(5);

    protected override TimeSpan ForgetsSooner => options.Horizon - TileTraffic.Recent - Room;

    public static string EntityOf(MapCell tile) => FormattableString.Invariant($"{tile.X},{tile.Y}");

    public async Task<VehicleTraffic[]> Tally(TimeWindow window, Box? box, LiveView view) =>
        TileTraffic.Tally(await RowsSince(window.From, view), window, box);

    private static UnixTime TimeOf(Sighting seen) => seen.Fix.Time;
}
