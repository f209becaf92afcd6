using System.Runtime.InteropServices;
using Vaiven.Contracts.Trips;

namespace Vaiven.Analytics.Trips;

/// <summary>Each taxi's last trip at a moment, merged from any number of parts.</summary>
internal sealed class LastTrips(TripMoment moment)
{
    private readonly Dictionary<string, LastTrip> _byTaxi = [];

    /// <summary>The taxis that have a trip.</summary>
    public int Count => _byTaxi.Count;

    public IEnumerable<LastTrip> LeavingEmpty => _byTaxi.Values.Where(moment.LeavesEmpty);

    public static LastTrip[] Tally(IEnumerable<Trip> trips, TripMoment moment, TimeWindow dropoffs)
    {
        var last = new LastTrips(moment);
        foreach (var trip in trips)
        {
            if (trip.Taxi is not null && dropoffs.Contains(trip.Dropoff) && moment.CanBeLast(trip))
                last.Add(new LastTrip(trip.Taxi, trip.Pickup, trip.Dropoff, trip.To));
        }
        return [.. last._byTaxi.Values];
    }

    public LastTrip? Of(string taxi) => _byTaxi.GetValueOrDefault(taxi);

    public void Add(IEnumerable<LastTrip[]> partials)
    {
        foreach (var partial in partials)
            Array.ForEach(partial, Add);
    }

    /// <summary>
    /// The trips that leave a taxi empty as far as the drop-offs since a time tell, but began before it. Real files
    /// overlap a taxi's trips, so an older drop-off may still belong to a later pickup, and the standard rules go by pickup.
    /// </summary>
    public LastTrip[] InDoubt(UnixTime searchedSince) =>
        moment.IsDebs ? [] : [.. _byTaxi.Values.Where(trip => moment.LeavesEmpty(trip) && trip.Pickup < searchedSince)];

    public Dictionary<Place, int> EmptyTaxis() => LeavingEmpty.CountBy(trip => moment.ProfitPlace(trip.End)).ToDictionary();

    private static (int, int, int) Position(TripEnd end) =>
        (end.Point?.LonE7 ?? int.MinValue, end.Point?.LatE7 ?? int.MinValue, end.Quarter.Code);

    private void Add(LastTrip trip)
    {
        ref var held = ref CollectionsMarshal.GetValueRefOrAddDefault(_byTaxi, trip.Taxi, out _);
        if (held is null || IsLater(trip, held))
            held = trip;
    }

    private bool IsLater(LastTrip a, LastTrip b)
    {
        var (byPickup, byDropoff) = (a.Pickup.CompareTo(b.Pickup), a.Dropoff.CompareTo(b.Dropoff));
        var (first, second) = moment.IsDebs ? (byDropoff, byPickup) : (byPickup, byDropoff);
        return (first != 0 ? first : second != 0 ? second : Position(a.End).CompareTo(Position(b.End))) > 0;
    }
}
