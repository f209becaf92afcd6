using Vaiven.Analytics.Trips;
using Vaiven.Contracts.Trips;

namespace Vaiven.Grains.Trips;

/// <summary>One taxi or one cell, at the dataset's clock.</summary>
internal static class EntityReports
{
    public static async Task<TaxiReport> Taxi(TripContext trips, string taxi)
    {
        if (trips.Clock is not { } now || await trips.Span() is not { } span)
            return new TaxiReport(taxi, null, TaxiState.Unknown, null, null, null, 0, 0, null, new[] { TripNotes.NoTrips });

        var last = await new TaxiSearch(trips.Live, trips.Stored, new TripMoment(now, TripRules.Standard)).LastTripOf(taxi, span.From);
        var midnight = trips.Zone.At(trips.Zone.DateOf(now), TimeOnly.MinValue);
        var today = TaxiDay.Of(await trips.Stored.Scan(new RideScan(taxi, new TimeWindow(midnight, now))));
        string[] notes = last is null
            ? [$"No trip of taxi \"{taxi}\" began by {trips.Zone.Describe(now)}. An id is matched exactly, letter case included."]
            : [];
        return new TaxiReport(
            taxi,
            trips.Show(now),
            TaxiDay.StateAt(now, last),
            last?.End.Place.ToString(),
            last is { End: var end } ? trips.NameOf(end.Place) : null,
            trips.Show(last?.Dropoff), today.Trips, today.Earnings.Units, today.OccupiedShare, notes);
    }

    public static async Task<CellReport> Cell(TripContext trips, Place place, int top)
    {
        if (trips.Clock is not { } now)
            return new CellReport(
                $"{place}", trips.NameOf(place), null, 0, 0, 0, 0, Array.Empty<Destination>(), new[] { TripNotes.NoTrips });

        var activity = PlaceActivities.Merge(await trips.Live.InCell(place, new PlaceScan(place, now)));
        var emptyTaxis = await new TaxiSearch(trips.Live, trips.Stored, new TripMoment(now, TripRules.Standard))
            .EmptyTaxis(activity.Arrivals);
        Destination[] destinations = [.. new RouteCounts().Add([activity.Departures]).Top(top)
            .Select(route => new Destination($"{route.To}", route.Trips, trips.NameOf(route.To)))];
        string[] notes = destinations is [] && activity.Dropoffs == 0
            ? [$"No trip began or ended at {place} in the 30 minutes up to {trips.Zone.Describe(now)}."]
            : TripNotes.WithoutTaxi(activity.DropoffsWithoutTaxi, activity.Dropoffs);
        return new CellReport(
            $"{place}", trips.NameOf(place), trips.Show(now), activity.Departures.Sum(route => route.Trips), activity.Dropoffs,
            activity.Earnings.Units, emptyTaxis.GetValueOrDefault(place), destinations, notes);
    }
}
