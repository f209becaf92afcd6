using Vaiven.Contracts.Fleet;

namespace Vaiven.Analytics.Fleet.Alerts;

/// <summary>A vehicle is live by the age of its position, so that the gaps in a file of history raise nothing.</summary>
internal sealed class SilenceRule(FleetRules rules, DateTimeOffset liveSince) : AlertRule(AlertKind.Silent)
{
    protected override bool Step(Frame frame)
    {
        if (SilentUntil(frame.Time) is { } alert)
            End(alert, frame.Time);
        return true;
    }

    protected override IEnumerable<Alert?> UnderWay(DateTimeOffset now) => [SilentUntil(now)];

    private Alert? SilentUntil(DateTimeOffset time) =>
        Previous is { SpeedKmh: >= Leg.MovingKmh } last && last.Time >= liveSince && time - last.Time > rules.Silence
            ? Begin(last, start: last.Time + rules.Silence)
            : null;
}
