using Vaiven.Analytics.Trips;
using Vaiven.Contracts.Trips;
using static Vaiven.Contracts.Trips.TripColumns;

namespace Vaiven.Grains.Trips;

// Each scan pairs a pure tally with the rows and columns that it reads.

[GenerateSerializer, Immutable, Alias("RouteScan")]
internal sealed record RouteScan([property: Id(0)] UnixTime At, [property: Id(1)] TripRules Rules) : TripScan<RouteCount[]>
{
    public override TimeWindow Window => new TripMoment(At, Rules).LastHalfHour;

    public override RowFilter Filter => new(Window) { Numbers = [Pickup, FromPlace, ToPlace], Texts = [] };

    public override RouteCount[] Tally(IEnumerable<TripRow> trips) => RouteCounts.Tally(trips, new TripMoment(At, Rules));
}

[GenerateSerializer, Immutable, Alias("EarningsScan")]
internal sealed record EarningsScan([property: Id(0)] UnixTime At, [property: Id(1)] TripRules Rules) : TripScan<EarningsTally>
{
    public override TimeWindow Window => new TripMoment(At, Rules).LastHalfHour;

    public override RowFilter Filter => new(Window) { Numbers = [FromPlace, Fare, Tip], Texts = [Taxi] };

    public override EarningsTally Tally(IEnumerable<TripRow> trips) => Earnings.Tally(trips, new TripMoment(At, Rules));
}

/// <summary>The last trip at a moment, among those with a drop-off in a window, of some taxis or of all.</summary>
[GenerateSerializer, Immutable, Alias("LastTripScan")]
internal sealed record LastTripScan(
    [property: Id(0)] UnixTime At,
    [property: Id(1)] TripRules Rules,
    [property: Id(2)] TimeWindow Dropoffs,
    [property: Id(3)] string[]? Taxis) : TripScan<LastTrip[]>
{
    [NonSerialized]
    private HashSet<TaxiKey>? _wanted;

    public override TimeWindow Window => Dropoffs;

    public override RowFilter Filter => new(Window)
    {
        Range = new ColumnRange(Pickup, long.MinValue, At.Milliseconds),
        Owners = Taxis?.ToHashSet(),
        Numbers = [ToPlace, ToLon, ToLat],
        Texts = [Taxi],
    };

    public override LastTrip[] Tally(IEnumerable<TripRow> trips) =>
        LastTrips.Tally(trips, new TripMoment(At, Rules), _wanted ??= Taxis?.Select(LastTrips.KeyOf).ToHashSet());
}

/// <summary>Every trip with a taxi and a drop-off since a time, since any of them may be its last at some moment.</summary>
[GenerateSerializer, Immutable, Alias("TripEndScan")]
internal sealed record TripEndScan([property: Id(0)] UnixTime Since) : TripScan<LastTrip[]>
{
    public override TimeWindow Window => TimeWindow.Since(Since);

    public override RowFilter Filter => new(Window) { Numbers = [Pickup, ToPlace, ToLon, ToLat], Texts = [Taxi] };

    public override LastTrip[] Tally(IEnumerable<TripRow> trips) => [.. trips.Where(trip => trip.HasTaxi).Select(LastTrips.AsLast)];
}

[GenerateSerializer, Immutable, Alias("RideScan")]
internal sealed record RideScan([property: Id(0)] string TaxiId, [property: Id(1)] TimeWindow Today) : TripScan<Ride[]>
{
    public override TimeWindow Window => Today;

    public override RowFilter Filter => new(Window) { Owners = new HashSet<string> { TaxiId }, Numbers = [Pickup, Fare, Tip], Texts = [] };

    public override Ride[] Tally(IEnumerable<TripRow> trips) => TaxiDay.Tally(trips, TaxiId, Today);
}

[GenerateSerializer, Immutable, Alias("PlaceScan")]
internal sealed record PlaceScan([property: Id(0)] Place Place, [property: Id(1)] UnixTime At) : TripScan<PlaceActivity>
{
    // A trip that began in the half hour may end up to a day later.
    public override TimeWindow Window => new(At - TripMoment.HalfHour, At + TripCleaning.LongestTrip);

    public override RowFilter Filter => new(Window) { Numbers = [Pickup, FromPlace, ToPlace, Fare, Tip], Texts = [Taxi] };

    public override PlaceActivity Tally(IEnumerable<TripRow> trips) => PlaceActivities.Tally(trips, Place, At);
}
