using Vaiven.Analytics.Trips;
using Vaiven.Contracts.Trips;

namespace Vaiven.Grains.Trips;

/// <summary>Finds taxis' last trips: first within a source's reach, then further back in the partitions if need be.</summary>
internal sealed class TaxiSearch(ILastTripSource source, StoredTrips stored, TripMoment moment)
{
    private readonly LastTrips _last = new(moment);
    private UnixTime _searchedSince = moment.At - source.Reach;

    /// <summary>The empty taxis by place, among the taxis named or among all.</summary>
    public async Task<Dictionary<Place, int>> EmptyTaxis(string[]? taxis = null) => (await LastTrips(taxis)).EmptyTaxis();

    /// <summary>The recent last trips, of which those that leave a taxi empty are certain.</summary>
    public async Task<LastTrips> LastTrips(string[]? taxis = null)
    {
        await SearchRecent(taxis);
        if (_last.InDoubtSince(_searchedSince) is { } pickup)
            await SearchBackTo(pickup, taxis);
        return _last;
    }

    /// <summary>Looks back in doubling steps, so that a taxi seen yesterday does not cost a scan of the year.</summary>
    public async Task<LastTrip?> LastTripOf(string taxi, UnixTime firstDropoff)
    {
        await SearchRecent([taxi]);
        for (var step = TimeSpan.FromDays(1); _searchedSince > (_last.Of(taxi)?.Pickup ?? firstDropoff); step *= 2)
            await SearchBackTo(_last.Of(taxi)?.Pickup ?? UnixTime.Max(_searchedSince - step, firstDropoff), [taxi]);
        return _last.Of(taxi);
    }

    private async Task SearchRecent(string[]? taxis) =>
        _last.Add(await source.ByTaxi(
            new LastTripScan(moment.At, moment.Rules, new TimeWindow(_searchedSince, moment.LatestLastDropoff), taxis)));

    private async Task SearchBackTo(UnixTime from, string[]? taxis)
    {
        _last.Add(await stored.Scan(new LastTripScan(moment.At, moment.Rules, new TimeWindow(from, _searchedSince.JustBefore), taxis)));
        _searchedSince = from;
    }
}
