using Vaiven.Contracts.Fleet;
using Vaiven.Contracts.Positions;

namespace Vaiven.Analytics.Fleet.Alerts;

internal sealed class DrivingTimeRule() : AlertRule(AlertKind.DrivingTime)
{
    private static readonly TimeSpan LongestDrive = TimeSpan.FromHours(4.5);
    private static readonly TimeSpan Break = TimeSpan.FromMinutes(45);

    private TimeSpan _driven;
    private TimeSpan _stood;
    private Alert? _alert;

    protected override void Step(Frame frame)
    {
        if (Previous is not { } last || frame.Type == VehicleType.Car)
            return;
        var leg = Leg.Between(last, frame);
        if (leg.Driving > TimeSpan.Zero)
        {
            if (_alert is null && _driven + leg.Driving >= LongestDrive)
                _alert = Begin(frame, start: last.Time + (LongestDrive - _driven));
            (_driven, _stood) = (_driven + leg.Driving, TimeSpan.Zero);
            _alert = _alert is null ? null : _alert with { DrivingHours = Math.Round(_driven.TotalHours, 2) };
        }
        if ((_stood += leg.Standing) >= Break)
        {
            End(ref _alert, frame.Time - _stood);
            _driven = TimeSpan.Zero;
        }
    }

    // Many trackers send nothing while the engine is off.
    protected override IEnumerable<Alert?> UnderWay(DateTimeOffset now) =>
        [_alert is not null && now - Previous!.Time + _stood >= Break ? _alert with { End = Previous.Time - _stood } : _alert];
}
