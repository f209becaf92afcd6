using System.Collections.Immutable;
using System.IO.Hashing;
using System.Text;
using Vaiven.Contracts.Fleet;

namespace Vaiven.Analytics.Fleet.Alerts;

/// <summary>
/// One kind of alert for one vehicle: a small state machine over its frames in time order. Its fields hold only immutable
/// values, so that a shallow copy is a whole one.
/// </summary>
internal abstract class AlertRule(AlertKind kind)
{
    private ImmutableList<Alert> _ended = [];

    public AlertKind Kind => kind;

    /// <summary>The latest frame after which no alert can be under way, whatever came before it.</summary>
    public DateTimeOffset? SettledAt { get; private set; }

    /// <summary>The frame before the one that is being taken.</summary>
    protected Frame? Previous { get; private set; }

    /// <summary>A jump is passed over: it raises nothing, and ends nothing.</summary>
    public void Take(Frame frame)
    {
        if (frame.Jump)
            return;
        if (Step(frame))
            SettledAt = frame.Time;
        Previous = frame;
    }

    /// <summary>Those that have ended, and those under way as the real clock finds them.</summary>
    public IEnumerable<Alert> Alerts(DateTimeOffset now) => _ended.Concat(UnderWay(now).OfType<Alert>());

    public AlertRule Copy(UnixTime since)
    {
        var copy = (AlertRule)MemberwiseClone();
        copy._ended = _ended.IsEmpty ? _ended : _ended.RemoveAll(alert => UnixTime.From(alert.End!.Value) < since);
        return copy;
    }

    /// <summary>Returns whether this frame settles the rule.</summary>
    protected abstract bool Step(Frame frame);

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

    protected void End(Alert alert, DateTimeOffset end) => _ended = _ended.Add(alert with { End = end });
}
