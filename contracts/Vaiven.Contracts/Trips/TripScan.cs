namespace Vaiven.Contracts.Trips;

/// <summary>A scan that cells, taxis and partitions all run, which is why the live and the history path agree.</summary>
[GenerateSerializer, Immutable, Alias("TripScan`1")]
internal abstract record TripScan<TPartial> : Scan<TPartial>
{
    /// <summary>The drop-offs that the tally can count.</summary>
    public abstract TimeWindow Window { get; }

    public sealed override TimeWindow Times => Window;

    /// <summary>Picks what counts by itself: a grain passes all the trips that it holds in the window.</summary>
    public abstract TPartial Tally(IEnumerable<TripRow> trips);

    public sealed override TPartial Over(RowBatch rows) => Tally(TripRow.In(Window, rows));

    public sealed override TPartial Among(StreamSchema schema, IEnumerable<RowBatch> held) => Tally(TripRow.In(Window, held));
}
