namespace Vaiven.Analytics.Streams;

/// <summary>
/// An entity's rows from one partition, within the horizon. It takes a delivery only if that follows on from what it holds,
/// so a row is held once however often it comes, and a gap shows as a version that has stayed behind.
/// </summary>
internal sealed class RollingRows(RowBatch empty)
{
    // Sweeping on every delivery would make each one cost as much as all the rows held.
    private static readonly TimeSpan SweepEvery = TimeSpan.FromMinutes(10);

    private UnixTime _swept = UnixTime.DistantPast;

    /// <summary>The partition's version up to which no row is missing.</summary>
    public long Version { get; private set; }

    /// <summary>It is filled in place, so that a busy entity leaves no garbage. It must not be passed on.</summary>
    public RowBatch Rows { get; } = empty;

    public void Take(EntityRows delivery, UnixTime horizon)
    {
        if (delivery.UpTo.Version <= Version)
            return;
        if (delivery.After == 0)
            Rows.Clear();
        else if (Version < delivery.PreviousChange || Version > delivery.After)
            return;

        Forget(horizon);
        Rows.Append(delivery.Rows);
        Version = delivery.UpTo.Version;
    }

    public void Forget(UnixTime horizon)
    {
        if (horizon - _swept < SweepEvery)
            return;
        Rows.RemoveBefore(horizon);
        _swept = horizon;
    }
}
