namespace Vaiven.Contracts.Trips;

/// <summary>A scan that cells, taxis and partitions all run, which is why the live and the history path agree.</summary>
[GenerateSerializer, Immutable, Alias("TripScan`1")]
internal abstract record TripScan<TPartial> : Scan<TPartial>
{
    /// <summary>The drop-offs that the tally can count.</summary>
    public abstract TimeWindow Window { get; }

    /// <summary>Picks what counts by itself: an entity passes all the trips that it holds.</summary>
    public abstract TPartial Tally(IEnumerable<Trip> trips);

    public sealed override TPartial Over(RowBatch rows) => Tally(rows.Trips());
}
