using System.IO.Hashing;
using System.Text;
using Vaiven.Contracts.Fleet;

namespace Vaiven.Analytics.Fleet.Alerts;

/// <summary>One kind of alert for one vehicle: a small state machine over its frames in time order.</summary>
internal abstract class AlertRule(AlertKind kind)
{
    private readonly List<Alert> _ended = [];

    public AlertKind Kind => kind;

    /// <summary>The frame before the one that is being taken.</summary>
    protected Frame? Previous { get; private set; }

    /// <summary>A jump is passed over: it raises nothing, and ends nothing.</summary>
    public void Take(Frame frame)
    {
        if (frame.Jump)
            return;
        Step(frame);
        Previous = frame;
    }

    /// <summary>Those that have ended, and those under way as the real clock finds them.</summary>
    public IEnumerable<Alert> Alerts(DateTimeOffset now) => _ended.Concat(UnderWay(now).OfType<Alert>());

    protected abstract void Step(Frame frame);

    protected abstract IEnumerable<Alert?> UnderWay(DateTimeOffset now);

    /// <summary>The subject tells apart alerts of one kind that start at once.</summary>
    protected Alert Begin(Frame at, string subject = "", DateTimeOffset? start = null)
    {
        var identity = FormattableString.Invariant(
            $"{(int)kind}/{(start ?? at.Time).ToUnixTimeMilliseconds()}/{subject.Length}/{subject}/{at.Vehicle}");
        var id = Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(identity)).AsSpan(0, 10));
        return new Alert(id, kind, at.Vehicle, at.Owner, start ?? at.Time, End: null, at.Lat, at.Lon);
    }

    protected void End(ref Alert? alert, DateTimeOffset end)
    {
        if (alert is not null)
            End(alert, end);
        alert = null;
    }

    protected void End(Alert alert, DateTimeOffset end) => _ended.Add(alert with { End = end });
}
