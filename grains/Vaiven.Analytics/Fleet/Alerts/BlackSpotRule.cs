using Vaiven.Analytics.Geo;
using Vaiven.Contracts.Fleet;

namespace Vaiven.Analytics.Fleet.Alerts;

/// <summary>An episode for each black spot, from when it is the nearest one.</summary>
internal sealed class BlackSpotRule() : AlertRule(AlertKind.BlackSpot)
{
    private const double LeftMetres = 1300;

    private readonly Dictionary<BlackSpot, Alert> _alerts = [];

    protected override void Step(Frame frame)
    {
        var here = Leg.PointOf(frame);
        foreach (var (spot, alert) in _alerts.Count == 0 ? [] : _alerts.ToArray())
        {
            var metres = Math.Round(Earth.Metres(here, PointOf(spot)), 1);
            if (metres > LeftMetres && _alerts.Remove(spot))
                End(alert, frame.Time);
            else if (metres < alert.BlackSpotMetres)
                _alerts[spot] = alert with { BlackSpotMetres = metres };
        }

        if (frame.BlackSpot is { } near && !_alerts.ContainsKey(near))
        {
            _alerts[near] = Begin(frame, FormattableString.Invariant($"{near.Lat},{near.Lon}")) with
            {
                BlackSpot = near,
                BlackSpotMetres = frame.BlackSpotMetres,
                Approaching = frame.Heading is { } heading
                    ? Math.Cos(double.DegreesToRadians(heading - Earth.Bearing(here, PointOf(near)))) > 0
                    : null,
            };
        }
    }

    protected override IEnumerable<Alert?> UnderWay(DateTimeOffset now) => _alerts.Values;

    private static GeoPoint PointOf(BlackSpot spot) => GeoPoint.FromDegrees(spot.Lon, spot.Lat);
}
