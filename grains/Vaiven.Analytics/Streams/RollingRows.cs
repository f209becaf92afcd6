namespace Vaiven.Analytics.Streams;

/// <summary>An entity's rows within the horizon, each held once however often it is delivered.</summary>
internal sealed class RollingRows<TRow>(Func<TRow, UnixTime> timeOf)
{
    // Sweeping on every delivery would make each one cost as much as all the rows held.
    private static readonly TimeSpan SweepEvery = TimeSpan.FromMinutes(10);

    private readonly HashSet<TRow> _rows = [];
    private UnixTime _swept = UnixTime.DistantPast;

    /// <summary>Rows from before this may be missing.</summary>
    public UnixTime Horizon { get; private set; } = UnixTime.DistantPast;

    public IReadOnlyCollection<TRow> Rows => _rows;

    public void Add(IEnumerable<TRow> rows, UnixTime horizon)
    {
        Horizon = UnixTime.Max(Horizon, horizon);
        if (Horizon - _swept >= SweepEvery)
        {
            _rows.RemoveWhere(row => timeOf(row) < Horizon);
            _swept = Horizon;
        }
        foreach (var row in rows)
        {
            if (timeOf(row) >= Horizon)
                _rows.Add(row);
        }
    }
}
