using Vaiven.Contracts.Fleet;

namespace Vaiven.Analytics.Fleet.Alerts;

internal sealed class SpeedingRule() : AlertRule(AlertKind.Speeding)
{
    private const double ToleranceKmh = 5;

    private Alert? _alert;

    protected override void Step(Frame frame)
    {
        var follows = frame.Time - Previous?.Time <= Leg.Gap;
        if (!follows && Previous is { } last)
            End(ref _alert, last.Time);

        if (_alert is null && follows && Excess(Previous!) > ToleranceKmh && Excess(frame) > ToleranceKmh)
            _alert = WithFigures(Begin(Previous!), Previous!);
        if (frame.SpeedKmh is not null && !frame.Speeding)
            End(ref _alert, frame.Time);
        else if (_alert is not null && Excess(frame) > _alert.SpeedKmh - _alert.LimitKmh)
            _alert = WithFigures(_alert, frame);
    }

    protected override IEnumerable<Alert?> UnderWay(DateTimeOffset now) =>
        [_alert is not null && now - Previous!.Time > Leg.Gap ? _alert with { End = Previous.Time } : _alert];

    private static double? Excess(Frame frame) => frame.SpeedKmh - frame.LimitKmh;

    private static Alert WithFigures(Alert alert, Frame worst) =>
        alert with { SpeedKmh = worst.SpeedKmh, LimitKmh = worst.LimitKmh, Road = worst.Road };
}
