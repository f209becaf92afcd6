using Vaiven.Contracts.Trips;

namespace Vaiven.Analytics.Trips;

/// <summary>What started and ended at one place in the half hour up to a moment.</summary>
internal static class PlaceActivities
{
    public static PlaceActivity Tally(IEnumerable<TripRow> trips, Place place, UnixTime at)
    {
        var halfHour = new TripMoment(at, TripRules.Standard).LastHalfHour;
        List<TripRow> departures = [], arrivals = [];
        foreach (var trip in trips)
        {
            if (trip.From == place && halfHour.Contains(trip.Pickup))
                departures.Add(trip);
            if (trip.To == place && halfHour.Contains(trip.Dropoff))
                arrivals.Add(trip);
        }
        return new PlaceActivity(
            RouteCounts.Tally(departures),
            new Cents(departures.Sum(trip => trip.Earnings.Value)),
            arrivals.Count,
            arrivals.Count(trip => !trip.HasTaxi),
            [.. arrivals.Select(trip => trip.Taxi).OfType<string>().Distinct()]);
    }

    public static PlaceActivity Merge(IReadOnlyCollection<PlaceActivity> parts) => new(
        [.. parts.SelectMany(part => part.Departures)],
        new Cents(parts.Sum(part => part.Earnings.Value)),
        parts.Sum(part => part.Dropoffs),
        parts.Sum(part => part.DropoffsWithoutTaxi),
        [.. parts.SelectMany(part => part.Arrivals).Distinct()]);
}
