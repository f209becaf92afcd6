using Vaiven.Analytics.Trips;
using Vaiven.Contracts.Trips;
using Vaiven.Grains.Streams;
using Vaiven.Storage;

namespace Vaiven.Grains.Trips;

/// <summary>It reads the partitions, so that a scrape wakes no cell or taxi, and counts as no one's question.</summary>
[GrainType("tripPulse"), StatelessWorker(1)]
internal sealed class TripPulseGrain(Store store, StreamSources sources) : Grain, ITripPulseGrain
{
    public async Task<TripPulse> Measure()
    {
        var stream = new StreamKey((await store.Datasets.Get(this.GetPrimaryKeyString())).Key, StreamNames.Trips);
        var parts = (await store.Partitions.Recent(stream)).Clock is { } clock ? await sources.Sample(stream, new PulseScan(clock)) : [];
        return new TripPulse(
            parts.Sum(part => part.Trips), parts.SelectMany(part => part.Taxis).Distinct().Count(), parts.Sum(part => part.Cents));
    }
}

[GenerateSerializer, Immutable, Alias("PulseScan")]
internal sealed record PulseScan([property: Id(0)] UnixTime At) : TripScan<(long Trips, string[] Taxis, long Cents)>
{
    public override TimeWindow Window => new TripMoment(At, TripRules.Standard).LastHalfHour;

    public override RowFilter Filter => new(Window) { Numbers = [TripColumns.Fare, TripColumns.Tip], Texts = [TripColumns.Taxi] };

    public override (long Trips, string[] Taxis, long Cents) Tally(IEnumerable<TripRow> trips)
    {
        var ended = trips.ToList();
        return (ended.Count, [.. ended.Select(trip => trip.Taxi).OfType<string>().Distinct()], ended.Sum(trip => trip.Earnings.Value));
    }
}
