using Vaiven.Contracts.Fleet;

namespace Vaiven.Analytics.Fleet.Alerts;

/// <summary>Runs the rules over frames in the order of vehicle and time, and keeps the alerts that are wanted.</summary>
internal sealed class AlertLog(
    IReadOnlyDictionary<string, Registration> vehicles, GeofenceIndex fences, AlertKind? kind, TimeWindow window, DateTimeOffset now)
{
    private static readonly TimeSpan LiveFor = TimeSpan.FromDays(1);

    private readonly List<Alert> _alerts = [];
    private AlertRule[] _rules = [];
    private string? _vehicle;

    /// <summary>By start.</summary>
    public IEnumerable<Alert> Alerts =>
        _alerts
            .Concat(OfVehicle())
            .OrderBy(alert => alert.Start)
            .ThenBy(alert => alert.Vehicle, StringComparer.Ordinal)
            .ThenBy(alert => alert.Id, StringComparer.Ordinal);

    public void Add(Frame frame)
    {
        if (frame.Vehicle != _vehicle)
        {
            _alerts.AddRange(OfVehicle());
            var range = vehicles.GetValueOrDefault(_vehicle = frame.Vehicle);
            AlertRule[] all =
            [
                new SpeedingRule(), new BlackSpotRule(), new GeofenceRule(fences), new DrivingTimeRule(), new SilenceRule(now - LiveFor),
                new TemperatureRule(range?.LeastTemperatureE2 / 100.0, range?.MostTemperatureE2 / 100.0),
            ];
            _rules = Array.FindAll(all, rule => kind is null || rule.Kind == kind);
        }
        foreach (var rule in _rules)
            rule.Take(frame);
    }

    private IEnumerable<Alert> OfVehicle() => _rules.SelectMany(rule => rule.Alerts(now)).Where(alert =>
        window.Overlaps(new TimeWindow(UnixTime.From(alert.Start), alert.End is { } end ? UnixTime.From(end) : UnixTime.DistantFuture)));
}
