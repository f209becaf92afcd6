using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using Vaiven.Analytics.Geo;
using Vaiven.Contracts.Trips;

namespace Vaiven.Analytics.Hotspots;

internal sealed record Advice(ModelHotspot Hotspot, GeoPoint Nearest, double DistanceKm, int? EmptyTaxis);

/// <summary>Ranks hotspots for one driver, who would share each one's score with the taxis that wait there.</summary>
internal sealed class Recommender(GeoPoint driver, UnixTime at, EmptyTaxis? taxis)
{
    /// <summary>
    /// Best first, and worked out as it is read. Taxis can only lower a score, so a hotspot's are counted once it
    /// would otherwise be next.
    /// </summary>
    public IEnumerable<Advice> Within(double radiusKm, IEnumerable<ModelHotspot> hotspots)
    {
        var reach = Outlines.Around(driver, radiusKm * 1000);
        var queue = new PriorityQueue<(ModelHotspot Spot, int? Waiting), (double NegatedShare, int Number)>(hotspots
            .Where(spot => spot.Bounds.Intersects(reach))
            .Select(spot => ((spot, default(int?)), (-spot.Found.Score, spot.Id.Number))));
        while (queue.TryDequeue(out var next, out _))
        {
            var spot = next.Spot;
            if (taxis is not null && next.Waiting is null)
            {
                var waiting = Waiting(spot, taxis.SouthToNorth);
                queue.Enqueue((spot, waiting), (-spot.Found.Score / (waiting + 1), spot.Id.Number));
            }
            else
            {
                var nearest = Outlines.Nearest(spot.Outline(), driver);
                var km = Earth.Metres(driver, nearest) / 1000;
                if (km <= radiusKm)
                    yield return new Advice(spot, nearest, km, next.Waiting);
            }
        }
    }

    private static int FirstFrom(EmptyTaxi[] southToNorth, double lat)
    {
        var (low, high) = (0, southToNorth.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = EmptyTaxis.Northing(southToNorth[middle]) < lat * GeoPoint.UnitsPerDegree ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    /// <summary>The taxis in its polygon or zone, and those in reach of its point, since a hull may be a few metres wide.</summary>
    private int Waiting(ModelHotspot spot, EmptyTaxi[] all)
    {
        var (waiting, since, plane) = (0, at - EmptyTaxis.LongestWait, new LocalPlane(spot.Found.Point));
        if (spot.Found.Zone != 0)
            waiting += all.Count(taxi => taxi.Where.Place == Place.Zone(spot.Found.Zone) && taxi.Since >= since);

        Geometry? outline = null;
        foreach (var taxi in all.AsSpan(FirstFrom(all, spot.Bounds.MinY)..FirstFrom(all, spot.Bounds.MaxY)))
        {
            if (taxi.Since >= since && taxi.Where.Point is { } point && spot.Bounds.Covers(point.Lon, point.Lat)
                && (Hotspot.Reaches(default, plane.Flatten(point))
                    || SimplePointInAreaLocator.IsContained(Outlines.DegreesOf(point), outline ??= spot.Outline())))
                waiting++;
        }
        return waiting;
    }
}
