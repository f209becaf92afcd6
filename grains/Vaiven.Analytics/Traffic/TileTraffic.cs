using System.Runtime.InteropServices;
using Vaiven.Analytics.Positions;
using Vaiven.Contracts.Positions;
using Vaiven.Contracts.Traffic;

namespace Vaiven.Analytics.Traffic;

/// <summary>As much of a position as a tile needs. Positions that differ only in other fields are one sighting.</summary>
internal readonly record struct Sighting(string Vehicle, Fix Fix, int? SpeedE2);

/// <summary>
/// The recent traffic of each map tile. A vehicle's previous position is often in another tile, so a speed that the feed does
/// not give is derived only when tallies are merged. The answer is then the same however the positions were shared out.
/// </summary>
internal static class TileTraffic
{
    public const int SideE7 = 50_000;

    public static readonly TimeSpan Recent = TimeSpan.FromMinutes(15);

    public static MapCell TileOf(GeoPoint point) => MapCell.Of(point, SideE7);

    public static TimeWindow WindowUpTo(UnixTime now) => new((now - Recent).JustAfter, now);

    public static RowFilter Filter(TimeWindow window) => new(window)
    {
        Numbers = [PositionColumns.Time, PositionColumns.Lat, PositionColumns.Lon, PositionColumns.Speed],
        Texts = [PositionColumns.Vehicle],
    };

    /// <summary>The tiles that a box touches; null if there are more than are worth listing.</summary>
    public static IEnumerable<MapCell>? TilesOf(Box box, int most)
    {
        var (first, last) = (TileOf(GeoPoint.FromDegrees(box.West, box.South)), TileOf(GeoPoint.FromDegrees(box.East, box.North)));
        var (columns, rows) = (last.X - first.X + 1, last.Y - first.Y + 1);
        return box.West > box.East || rows < 0 || (long)columns * rows > most
            ? null
            : Enumerable.Range(first.X, columns).SelectMany(_ => Enumerable.Range(first.Y, rows), (x, y) => new MapCell(x, y));
    }

    public static IEnumerable<Sighting> Sightings(RowBatch rows) => Tracks.RowsByVehicle(rows).SelectMany(
        track => track.Value,
        (track, row) => new Sighting(
            track.Key, Fix.At(rows, row), rows.Number(PositionColumns.Speed, row) is not RowBatch.Missing and var e2 ? (int)e2 : null));

    /// <summary>No sighting may be there twice.</summary>
    public static VehicleTraffic[] Tally(IEnumerable<Sighting> sightings, TimeWindow window, Box? box) =>
    [
        .. sightings
            .Where(seen => window.Contains(seen.Fix.Time) && box?.Contains(seen.Fix.Point) != false)
            .GroupBy(seen => seen.Vehicle)
            .Select(own => new VehicleTraffic(
                own.Key,
                [
                    .. own.Where(seen => seen.SpeedE2 is not null)
                        .GroupBy(seen => TileOf(seen.Fix.Point), seen => (long)seen.SpeedE2!)
                        .Select(speeds => new TileSpeeds(speeds.Key, speeds.Sum(), speeds.Count())),
                ],
                [.. own.Where(seen => seen.SpeedE2 is null).Select(seen => seen.Fix)])),
    ];

    /// <summary>Merges tallies of different positions, in any order. Tiles come by vehicles descending, then x, then y.</summary>
    public static IEnumerable<BusyTile> BusiestFirst(IEnumerable<VehicleTraffic[]> tallies) =>
        from tile in Merge(tallies).Tiles
        orderby tile.Value.Vehicles descending, tile.Key
        let centre = tile.Key.Centre(SideE7)
        select new BusyTile(centre.Lat, centre.Lon, tile.Value.Vehicles, MeanKmh(tile.Value.SumE2, tile.Value.Speeds));

    public static TrafficPulse Pulse(IEnumerable<VehicleTraffic[]> tallies)
    {
        var (vehicles, tiles) = Merge(tallies);
        var meanKmh = MeanKmh(tiles.Values.Sum(tile => tile.SumE2), tiles.Values.Sum(tile => tile.Speeds));
        return new TrafficPulse(vehicles, tiles.Count, meanKmh ?? double.NaN);
    }

    private static double? MeanKmh(long sumE2, long speeds) => speeds == 0 ? null : Math.Round((double)sumE2 / speeds) / 100;

    private static (int Vehicles, Dictionary<MapCell, Totals> Tiles) Merge(IEnumerable<VehicleTraffic[]> tallies)
    {
        var byVehicle = tallies.SelectMany(tally => tally).ToLookup(traffic => traffic.Vehicle);
        var tiles = new Dictionary<MapCell, Totals>();
        foreach (var own in byVehicle)
        {
            var derived = DerivedSpeeds([.. own.SelectMany(traffic => traffic.WithoutSpeed).Order()]);
            foreach (var speeds in own.SelectMany(traffic => traffic.WithSpeed).Concat(derived))
            {
                ref var tile = ref CollectionsMarshal.GetValueRefOrAddDefault(tiles, speeds.Tile, out _);
                var isNew = tile.LastVehicle != own.Key;
                tile = new Totals(tile.Vehicles + (isNew ? 1 : 0), own.Key, tile.SumE2 + speeds.SumE2, tile.Speeds + speeds.Count);
            }
        }
        return (byVehicle.Count, tiles);
    }

    /// <summary>Each position takes the speed of the stride that led to it, if there is one.</summary>
    private static IEnumerable<TileSpeeds> DerivedSpeeds(Fix[] track) => track.Select((fix, at) =>
        at > 0 && Stride.Between(track[at - 1], fix) is { } stride
            ? new TileSpeeds(TileOf(fix.Point), (long)Math.Round(stride.SpeedKmh * 100), Count: 1)
            : new TileSpeeds(TileOf(fix.Point), 0, Count: 0));

    private readonly record struct Totals(int Vehicles, string? LastVehicle, long SumE2, long Speeds);
}
