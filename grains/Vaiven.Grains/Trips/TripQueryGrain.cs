using Vaiven.Analytics.Trips;
using Vaiven.Contracts.Trips;
using Vaiven.Grains.Geo;
using Vaiven.Grains.Streams;
using Vaiven.Storage;

namespace Vaiven.Grains.Trips;

[GrainType("tripQuery"), StatelessWorker]
internal sealed class TripQueryGrain(Store store, StreamSources sources, AreaCache areas, EngineOptions options) : Grain, ITripQueryGrain
{
    public async Task<RouteRanking> Routes(RouteQuestion question)
    {
        var trips = await Open();
        var counts = new RouteCounts();
        await trips.ForEachMoment(question, TypicalDates.RouteWeight, async (source, moment) =>
            counts.Add(await source.ByCell(new RouteScan(moment.At, question.Rules)), moment.Weight));

        RouteRow[] rows = [.. counts.Top(question.Top).Select(route => new RouteRow(
            $"{route.From}", $"{route.To}", route.Trips, question.TypicalDay is null ? null : route.Score, trips.NameOf(route.From), trips.NameOf(route.To)))];
        string[] notes = rows is [] ? [await TripNotes.NoRoutes(trips, question)] : [];
        return new RouteRanking(trips.Show(trips.MomentOf(question)), rows, notes);
    }

    public async Task<ProfitRanking> Profit(ProfitQuestion question)
    {
        var trips = await Open();
        var table = new ProfitTable(question.Rules);
        await trips.ForEachMoment(question, TypicalDates.ProfitWeight, async (source, moment) =>
        {
            var earnings = await source.ByCell(new EarningsScan(moment.At, question.Rules));
            var emptyTaxis = earnings.Any(tally => tally.Ended > tally.EndedWithoutTaxi)
                ? await new TaxiSearch(source, trips.Stored, new TripMoment(moment.At, question.Rules)).EmptyTaxis()
                : [];
            table.AddDate(moment.Weight, earnings, emptyTaxis);
        });

        ProfitRow[] rows = [.. table.Top(question.Top, question.MinTrips).Select(place => new ProfitRow(
            $"{place.Place}", place.Profit.Value, place.Earnings.Value, place.Trips, place.EmptyTaxis.Value, trips.NameOf(place.Place, question.Rules == TripRules.Debs)))];
        return new ProfitRanking(trips.Show(trips.MomentOf(question)), rows, await TripNotes.OnProfit(trips, question, table, rows is []));
    }

    public async Task<TaxiReport> Taxi(string taxi)
    {
        var trips = await Open();
        if (trips.Clock is not { } now || await trips.Span() is not { } span)
            return new TaxiReport(taxi, null, TaxiState.Unknown, null, null, null, 0, 0, null, new[] { TripNotes.NoTrips });

        var last = await new TaxiSearch(trips.Live, trips.Stored, new TripMoment(now, TripRules.Standard)).LastTripOf(taxi, span.From);
        var midnight = trips.Zone.At(trips.Zone.DateOf(now), TimeOnly.MinValue);
        var today = TaxiDay.Of(await trips.Stored.Scan(new RideScan(taxi, new TimeWindow(midnight, now))));
        string[] notes = last is null ? [$"No trip of taxi \"{taxi}\" began by {trips.Zone.Describe(now)}. An id is matched exactly, letter case included."] : [];
        return new TaxiReport(
            taxi, trips.Show(now), TaxiDay.StateAt(now, last), last?.End.Place.ToString(), last is null ? null : trips.NameOf(last.End.Place),
            trips.Show(last?.Dropoff), today.Trips, today.Earnings.Units, today.OccupiedShare, notes);
    }

    public async Task<CellReport> Cell(Place place, int top)
    {
        var trips = await Open();
        if (trips.Clock is not { } now)
            return new CellReport($"{place}", trips.NameOf(place), null, 0, 0, 0, 0, Array.Empty<Destination>(), new[] { TripNotes.NoTrips });

        var activity = PlaceActivities.Merge(await trips.Live.InCell(place, new PlaceScan(place, now)));
        var emptyTaxis = await new TaxiSearch(trips.Live, trips.Stored, new TripMoment(now, TripRules.Standard)).EmptyTaxis(activity.Arrivals);
        Destination[] destinations = [.. new RouteCounts().Add([activity.Departures]).Top(top)
            .Select(route => new Destination($"{route.To}", route.Trips, trips.NameOf(route.To)))];
        string[] notes = destinations is [] && activity.Dropoffs == 0
            ? [$"No trip began or ended at {place} in the 30 minutes up to {trips.Zone.Describe(now)}."]
            : TripNotes.WithoutTaxi(activity.DropoffsWithoutTaxi, activity.Dropoffs);
        return new CellReport(
            $"{place}", trips.NameOf(place), trips.Show(now), activity.Departures.Sum(route => route.Trips), activity.Dropoffs,
            activity.Earnings.Units, emptyTaxis.GetValueOrDefault(place), destinations, notes);
    }

    private Task<TripContext> Open() => TripContext.Open(this.GetPrimaryKeyString(), store, sources, areas, options);
}
