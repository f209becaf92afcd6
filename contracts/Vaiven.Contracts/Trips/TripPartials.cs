namespace Vaiven.Contracts.Trips;

// What a cell, a taxi or a partition sends back to a query grain. Each merges in any order.

[GenerateSerializer, Immutable, Alias("RouteCount")]
internal readonly record struct RouteCount(
    [property: Id(0)] Place From,
    [property: Id(1)] Place To,
    [property: Id(2)] long Trips,
    [property: Id(3)] UnixTime Newest);

/// <summary>The counted trips that start at a place. <c>Each</c> is filled only where the rules need a median.</summary>
[GenerateSerializer, Immutable, Alias("PlaceEarnings")]
internal readonly record struct PlaceEarnings(
    [property: Id(0)] Place Place,
    [property: Id(1)] long Trips,
    [property: Id(2)] Cents Sum,
    [property: Id(3)] UnixTime Newest,
    [property: Id(4)] Cents[] Each);

/// <summary>Earnings by place, with how many trips ended in the last 30 minutes and how many of those name no taxi.</summary>
[GenerateSerializer, Immutable, Alias("EarningsTally")]
internal sealed record EarningsTally(
    [property: Id(0)] PlaceEarnings[] Places,
    [property: Id(1)] long Ended,
    [property: Id(2)] long EndedWithoutTaxi);

/// <summary>A 128-bit fingerprint of a taxi's id, which tells taxis apart as surely as one tells rows apart. It is never stored.</summary>
[GenerateSerializer, Immutable, Alias("TaxiKey")]
internal readonly record struct TaxiKey([property: Id(0)] ulong High, [property: Id(1)] ulong Low);

[GenerateSerializer, Immutable, Alias("LastTrip")]
internal readonly record struct LastTrip(
    [property: Id(0)] TaxiKey Taxi,
    [property: Id(1)] UnixTime Pickup,
    [property: Id(2)] UnixTime Dropoff,
    [property: Id(3)] TripEnd End);

/// <summary>One trip of a taxi's day.</summary>
[GenerateSerializer, Immutable, Alias("Ride")]
internal readonly record struct Ride([property: Id(0)] TimeWindow Time, [property: Id(1)] Cents Earnings);

/// <summary>What started and ended at a place. <c>Arrivals</c> are the taxis that may still wait there.</summary>
[GenerateSerializer, Immutable, Alias("PlaceActivity")]
internal sealed record PlaceActivity(
    [property: Id(0)] RouteCount[] Departures,
    [property: Id(1)] Cents Earnings,
    [property: Id(2)] long Dropoffs,
    [property: Id(3)] long DropoffsWithoutTaxi,
    [property: Id(4)] string[] Arrivals);
