using Vaiven.Analytics.Geo;
using Vaiven.Analytics.Trips;
using Vaiven.Contracts.Trips;
using Vaiven.Grains.Datasets;
using Vaiven.Grains.Streams;
using Vaiven.Grains.Telemetry;
using Vaiven.Storage;

namespace Vaiven.Grains.Trips;

[GrainType("tripQuery"), StatelessWorker]
internal sealed class TripQueryGrain(Store store, StreamSources sources, TableCache<AreaIndex> areas, EngineOptions options)
    : Grain, ITripQueryGrain, IQueryGrain
{
    public async Task<RouteRanking> Routes(RouteQuestion question)
    {
        var trips = await Open();
        var counts = new RouteCounts();
        await trips.ForEachMoment(question, TypicalDates.RouteWeight, async (source, moment) =>
            counts.Add(await source.ByCell(new RouteScan(moment.At, question.Rules)), moment.Weight));

        RouteRow[] rows = [.. counts.Top(question.Top).Select(route => new RouteRow(
            $"{route.From}",
            $"{route.To}",
            route.Trips,
            question.TypicalDay is null ? null : route.Score,
            trips.NameOf(route.From),
            trips.NameOf(route.To)))];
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
            $"{place.Place}",
            place.Profit.Value,
            place.Earnings.Value,
            place.Trips,
            place.EmptyTaxis.Value,
            trips.NameOf(place.Place, question.Rules == TripRules.Debs)))];
        return new ProfitRanking(trips.Show(trips.MomentOf(question)), rows, await TripNotes.OnProfit(trips, question, table, rows is []));
    }

    public async Task<TaxiReport> Taxi(string taxi) => await EntityReports.Taxi(await Open(), taxi);

    public async Task<CellReport> Cell(Place place, int top) => await EntityReports.Cell(await Open(), place, top);

    private Task<TripContext> Open() => TripContext.Open(this.GetPrimaryKeyString(), store, sources, areas, options);
}
