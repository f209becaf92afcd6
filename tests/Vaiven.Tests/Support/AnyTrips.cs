using CsCheck;

namespace Vaiven.Tests.Support;

internal static class AnyTrips
{
    /// <summary>Trips that often differ in one field only, with every stored field at the edges of its range.</summary>
    public static Gen<Trip> Similar { get; } = Gen.Int[0, 40].Array[15].Select(picks =>
    {
        var next = 0;
        return new Trip
        {
            Taxi = Pick("ab", "a", null, new string('ñ', 256)),
            Driver = Pick("c", "bc", null, "🚕"),
            Payment = Pick("CSH", null, "1", "2"),
            Pickup = new UnixTime(Pick(0L, -1000, 1000, 86_399_000)),
            Dropoff = new UnixTime(Pick(1000L, 0, 2000, 86_399_000)),
            From = new TripEnd(
                Pick<GeoPoint?>(new(1, 2), null, new(-1_800_000_000, 900_000_000), new(1_800_000_000, 2)),
                Pick(Place.Cell(1, 1), Place.Zone(Place.LargestZone))),
            To = new TripEnd(Pick<GeoPoint?>(null, new(1, 2), new(2, 1), new(0, 0)), Pick(Place.Cell(600, 600), Place.Zone(1))),
            HundredthsOfMile = Pick<int?>(null, 0, -int.MaxValue, int.MaxValue),
            Passengers = Pick<int?>(1, null, 0, 2),
            Fare = new Cents(Pick(500L, 0, 1_000_000_000_000)),
            Tip = new Cents(Pick(0L, 1)),
            Total = new Cents(Pick(500L, 2_000_000_000_000)),
        };

        T Pick<T>(params T[] values) => values[picks[next++] is var pick && pick < values.Length ? pick : 0];
    });
}
