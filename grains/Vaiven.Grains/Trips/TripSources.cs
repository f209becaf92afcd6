using Vaiven.Analytics.Trips;
using Vaiven.Contracts.Trips;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Trips;

internal interface ILastTripSource
{
    /// <summary>How far back it is cheap to look for a taxi's last trip.</summary>
    TimeSpan Reach { get; }

    Task<LastTrip[][]> ByTaxi(LastTripScan scan);
}

/// <summary>Where a question's trips are. Both sources run the same scans and give the same totals.</summary>
internal interface ITripSource : ILastTripSource
{
    Task<TPartial[]> ByCell<TPartial>(TripScan<TPartial> scan);

    Task<TPartial[]> InCell<TPartial>(Place place, TripScan<TPartial> scan);
}

/// <summary>The past, from the partitions.</summary>
internal sealed class StoredTrips(StreamSources sources, StreamKey stream) : ITripSource
{
    // An hour beyond the window seldom costs another row group, and spares a second search unless a trip took longer.
    public TimeSpan Reach => 3 * TripMoment.HalfHour;

    public Task<TPartial[]> Scan<TPartial>(TripScan<TPartial> scan) => sources.FromPartitions(stream, scan);

    public Task<TPartial[]> ByCell<TPartial>(TripScan<TPartial> scan) => Scan(scan);

    public Task<TPartial[]> InCell<TPartial>(Place place, TripScan<TPartial> scan) => Scan(scan);

    public Task<LastTrip[][]> ByTaxi(LastTripScan scan) => Scan(scan);
}

/// <summary>Now, from the cell and taxi grains.</summary>
internal sealed class LiveTrips(StreamSources sources, StreamKey stream, TimeSpan horizon) : ITripSource
{
    // Short of the horizon, which moves on while the question runs.
    public const double ShareOfHorizon = 0.75;

    public TimeSpan Reach => horizon * ShareOfHorizon;

    public Task<TPartial[]> ByCell<TPartial>(TripScan<TPartial> scan) =>
        sources.FromEntities(stream, scan, TripStream.Cells, only: null, (cell, view) => cell.TallyDepartures(scan, view));

    public Task<TPartial[]> InCell<TPartial>(Place place, TripScan<TPartial> scan) =>
        sources.FromEntities(stream, scan, TripStream.Cells, [TripStream.EntityOf(place)], (cell, view) => cell.TallyAll(scan, view));

    public Task<LastTrip[][]> ByTaxi(LastTripScan scan) =>
        sources.FromEntities(stream, scan, TripStream.Taxis, scan.Taxis, (taxi, view) => taxi.Tally(scan, view));
}
