using CsCheck;
using Vaiven.Analytics.Streams;
using Vaiven.Analytics.Trips;

namespace Vaiven.Tests.Analytics;

public class StreamStateTests
{
    private const long Minute = 60_000;

    [Fact]
    public void Clock_MergedFromAnyParts_IsTheClockOfAllTimes() => Gen.Long[0, 60].Select(step => step * 10 * Minute).Array[0, 6].Array[1, 6].Holds(20_000, parts =>
    {
        long[] all = [.. parts.SelectMany(part => part)];
        var supported = all.Where(time => all.Count(other => other <= time && other >= time - (30 * Minute)) >= 3).Max(time => (long?)time);

        var merged = parts.Aggregate(RecentTimes.None, (recent, part) => recent.With(RecentTimes.None.With(part).Milliseconds));

        Assert.Equal(supported, merged.SupportedClock?.Milliseconds);
        Assert.Equal(supported ?? all.Max(time => (long?)time), merged.Clock?.Milliseconds);
    });

    [Fact]
    public void SeenRows_AnyBatches_AgreesWithASetOfTrips() => AnyTrips.Similar.Array[0, 200].Array[1, 8].Holds(100, batches =>
    {
        var (seen, plain) = (new SeenRows(), new HashSet<Trip>());
        foreach (var batch in batches)
            Assert.Equal(batch.Where(plain.Add).ToList(), seen.Add(TripColumns.ToBatch(batch)).Trips());
    });

    [Fact]
    public void RollingRows_AsTheHorizonMoves_HoldsOnlyItsLength()
    {
        var rolling = new RollingRows(new RowBatch(TripColumns.Schema));

        for (long minute = 1; minute < 10_000; minute++)
            rolling.Take(Delivery(minute - 1, minute - 1, minute, [minute]), new UnixTime((minute - 120) * Minute));

        Assert.InRange(rolling.Rows.Count, 121, 131);
        Assert.Contains(TripOf(9879), rolling.Rows.Trips());
        Assert.InRange(rolling.Rows.Bytes, 0, 300 * 150);
    }

    [Fact]
    public void RollingRows_DeliveriesLostRepeatedAndOverlapping_HoldsEachRowUpToItsVersionOnce() =>
        Gen.Select(Gen.Bool.Array[12], Gen.Select(Gen.Int[0, 11], Gen.Int[1, 4]).Array[0, 30]).Holds(5000, sample =>
        {
            long[] changes = [.. Enumerable.Range(1, 12).Where(version => sample.Item1[version - 1])];
            var rolling = new RollingRows(new RowBatch(TripColumns.Schema));
            foreach (var (after, length) in sample.Item2)
            {
                var (previous, before) = (changes.LastOrDefault(version => version <= after), rolling.Version);
                rolling.Take(
                    Delivery(previous, after, after + length, changes.Where(version => version > after && version <= after + length)),
                    UnixTime.DistantPast);

                Assert.Equal(changes.Where(version => version <= rolling.Version).Select(TripOf), rolling.Rows.Trips());
                Assert.True(before < previous || before > after || rolling.Version == after + length);
            }
        });

    [Fact]
    public void EntityIndex_AnyBatches_GivesEachEntityItsRowsOnce() => AnyTrips.Similar.Array[0, 50].Array[1, 4].Holds(300, batches =>
    {
        var index = new EntityIndex(
            TripColumns.Schema, [(rows, row, _) => rows.Utf8(TripColumns.Taxi, row), (rows, row, _) => rows.Utf8(TripColumns.Driver, row)]);
        Array.ForEach(batches, batch => index.Add(TripColumns.ToBatch(batch)));

        var plain = batches.SelectMany(batch => batch).Reverse()
            .SelectMany(trip => new[] { trip.Taxi, trip.Driver }.OfType<string>().Distinct(), (trip, name) => (trip, name))
            .ToLookup(pair => pair.name, pair => pair.trip);
        Assert.Equal(plain.Select(own => own.Key).Order(), index.ActiveSince(UnixTime.DistantPast, plain.Count)!.Order());
        Assert.Null(index.ActiveSince(UnixTime.DistantPast, plain.Count - 1));
        Assert.All(plain, own => Assert.Equal(own, index.RowsOf(own.Key).Trips()));
    });

    [Fact]
    public void RowBatch_PickedAndJoined_IsTheListOfItsTrips() =>
        Gen.Select(AnyTrips.Similar.Array[0, 40], Gen.Int[1, 20]).Array[0, 5].Holds(1000, parts =>
        {
            var joined = RowBatch.Concat(
                TripColumns.Schema, [.. parts.Select(part => TripColumns.ToBatch(part.Item1).Where(row => row % part.Item2 != 1))]);

            Assert.Equal(parts.SelectMany(part => part.Item1.Where((_, row) => row % part.Item2 != 1)), joined.Trips());
        });

    [Fact]
    public void Routing_OfKnownRows_IsWhatStoresWereWrittenWith()
    {
        var rows = TripColumns.ToBatch(
            [.. new[] { "007", "Núñez", "T1", null }.Select(taxi => new Trip { Taxi = taxi, Dropoff = new UnixTime(-1) })]);

        var split = RowRouting.Split(rows, new StreamKey(new DatasetKey("d", "0"), "trips"), shards: 1000);

        Assert.Equal("-1/266 -1/841 -1/23 -1/627", string.Join(' ', split.Select(part => $"{part.Partition.Day}/{part.Partition.Shard}")));
    }

    [Fact]
    public void Ratio_TooCloseForADouble_IsStillOrderedExactly()
    {
        const long Large = 100_000_000_000_000_000;

        Assert.Equal(0, Ratio.Compare(new Ratio(1, 3), new Ratio(Large, 3 * Large)));
        Assert.Equal(1, Ratio.Compare(new Ratio(Large + 1, 3 * Large), new Ratio(1, 3)));
    }

    private static Trip TripOf(long minute) => new() { Taxi = $"T{minute}", Dropoff = new UnixTime(minute * Minute) };

    private static EntityRows Delivery(long previousChange, long after, long upTo, IEnumerable<long> minutes) =>
        new(previousChange, after, new Feed("p", upTo), UnixTime.DistantPast, TripColumns.ToBatch([.. minutes.Select(TripOf)]));
}
