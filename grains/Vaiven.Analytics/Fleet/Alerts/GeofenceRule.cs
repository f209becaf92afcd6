using NetTopologySuite.Geometries;
using Vaiven.Contracts.Fleet;

namespace Vaiven.Analytics.Fleet.Alerts;

internal sealed class GeofenceRule(GeofenceIndex fences) : AlertRule(AlertKind.Geofence)
{
    private readonly Dictionary<Fence, Alert> _alerts = [];

    protected override void Step(Frame frame)
    {
        if (fences.IsEmpty)
            return;

        // Across a gap, the straight line is not the way that the vehicle took.
        var here = new Point(frame.Lon, frame.Lat);
        var before = frame.Time - Previous?.Time <= Leg.Gap ? new Point(Previous!.Lon, Previous.Lat) : here;
        Geometry step = before.Coordinate.Equals2D(here.Coordinate) ? here : new LineString([before.Coordinate, here.Coordinate]);
        foreach (var fence in fences.Near(step).Where(fence => !_alerts.ContainsKey(fence)))
        {
            var cutsThrough = fence.Inner.Intersects(step)
                || (fence.Edge.Intersects(step) && !fence.Outer.Intersects(before) && !fence.Outer.Intersects(here));
            if (cutsThrough)
                _alerts[fence] = Begin(fence.Inner.Intersects(here) ? frame : Previous!, fence.Name) with { Geofence = fence.Name };
        }

        foreach (var (fence, alert) in _alerts.Where(inside => !inside.Key.Outer.Intersects(here)).ToList())
        {
            _alerts.Remove(fence);
            End(alert, frame.Time);
        }
    }

    protected override IEnumerable<Alert?> UnderWay(DateTimeOffset now) => _alerts.Values;
}
