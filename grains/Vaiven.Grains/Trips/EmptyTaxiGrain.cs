using Vaiven.Analytics.Trips;
using Vaiven.Contracts.Trips;
using Vaiven.Grains.Streams;
using Vaiven.Storage;

namespace Vaiven.Grains.Trips;

/// <summary>Each silo asks the cells once for each state of the stream, however many drivers ask it meanwhile.</summary>
[GrainType("emptyTaxis"), StatelessWorker(1), Reentrant]
internal sealed class EmptyTaxiGrain(Store store, StreamSources sources, EngineOptions options) : Grain, IEmptyTaxiGrain
{
    private (DatasetKey Dataset, long Rows, UnixTime? Clock)? _state;
    private Task<EmptyTaxis?>? _taxis;
    private RememberedCells? _cells;

    public async Task<EmptyTaxis?> Around(DatasetKey dataset, UnixTime time)
    {
        // Rows are only ever added, so their number names the stream's state.
        var stream = new StreamKey(dataset, StreamNames.Trips);
        var rows = (await store.Partitions.Totals(stream)).Rows;
        if (!IsKnown())
        {
            var found = (await store.Partitions.Recent(stream)).Clock;
            if (!IsKnown())
                (_state, _taxis) = ((dataset, rows, found), null);
        }

        if (_state?.Clock is not { } clock || (time - clock).Duration() > EmptyTaxis.LongestWait)
            return null;
        return await (_taxis = _taxis is { IsFaulted: false, IsCanceled: false } ? _taxis : Find(stream, clock));

        bool IsKnown() => _state is { } known && known.Dataset == dataset && known.Rows >= rows;
    }

    private async Task<EmptyTaxis?> Find(StreamKey stream, UnixTime clock)
    {
        if (_cells?.Stream != stream)
            _cells = new RememberedCells(sources, stream, options.Horizon * LiveTrips.ShareOfHorizon);
        var last = await new TaxiSearch(_cells, new StoredTrips(sources, stream), new TripMoment(clock, TripRules.Standard)).LastTrips();
        EmptyTaxi[] empty = [.. last.LeavingEmpty.Select(trip => new EmptyTaxi(trip.End, trip.Dropoff))];
        Array.Sort(Array.ConvertAll(empty, EmptyTaxis.Northing), empty);
        return last.Count == 0 ? null : new EmptyTaxis(empty);
    }
}
