using Vaiven.Analytics.Geo;
using Vaiven.Contracts.Fleet;

namespace Vaiven.Analytics.Fleet;

/// <summary>Black spots from south to north, so that a look-up measures only a narrow band of them.</summary>
internal sealed class BlackSpotIndex
{
    public const double NearMetres = 1110;

    private readonly BlackSpot[] _spots;
    private readonly double[] _latitudes;

    public BlackSpotIndex(IEnumerable<BlackSpot> spots)
    {
        _spots = [.. spots.OrderBy(spot => (spot.Lat, spot.Lon))];
        _latitudes = Array.ConvertAll(_spots, spot => spot.Lat);
    }

    public (BlackSpot Spot, double Metres)? Nearest(GeoPoint point)
    {
        // Half a unit wider than needed, so that the search never lands among equal latitudes.
        const double Band = (NearMetres / Earth.MetresPerDegree) + (0.5 / GeoPoint.UnitsPerDegree);
        var found = Array.BinarySearch(_latitudes, point.Lat - Band);
        (BlackSpot Spot, double Metres)? nearest = null;
        for (var i = found < 0 ? ~found : found; i < _spots.Length && _latitudes[i] <= point.Lat + Band; i++)
        {
            var metres = Earth.Metres(point, GeoPoint.FromDegrees(_spots[i].Lon, _spots[i].Lat));
            if (metres <= NearMetres && !(nearest?.Metres <= metres))
                nearest = (_spots[i], metres);
        }
        return nearest;
    }
}
