using Vaiven.Analytics.Trips;
using Vaiven.Contracts.Trips;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Trips;

/// <summary>
/// Every taxi's recent trips, for a search that is repeated after each new trip. It asks the cells, of which a city has
/// far fewer than taxis, and of those only the ones that have had rows since it last asked.
/// </summary>
internal sealed class RememberedCells(StreamSources sources, StreamKey stream, TimeSpan reach) : ILastTripSource
{
    private Dictionary<GrainId, Answer> _answers = [];

    public StreamKey Stream => stream;

    public TimeSpan Reach => reach;

    public async Task<LastTrip[][]> ByTaxi(LastTripScan scan)
    {
        var (ends, moment) = (new TripEndScan(scan.Dropoffs.From), new TripMoment(scan.At, scan.Rules));
        var (known, answers) = (_answers, new Dictionary<GrainId, Answer>(_answers.Count));
        var cells = await sources.FromEntities(stream, ends, TripStream.Cells, only: null, (cell, view) =>
        {
            if (known.GetValueOrDefault(cell.GetGrainId()) is not { } answer || !answer.Holds(view, ends.Since))
                answer = new Answer(view, ends.Since, cell.TallyDepartures(ends, view));
            return (answers[cell.GetGrainId()] = answer).Trips;
        });
        _answers = answers;
        return Array.ConvertAll(cells, trips =>
            Array.FindAll(trips, trip => scan.Dropoffs.Contains(trip.Dropoff) && moment.CanBeLast(trip.Pickup, trip.Dropoff)));
    }

    private sealed record Answer(LiveView View, UnixTime Since, Task<LastTrip[]> Trips)
    {
        public bool Holds(LiveView view, UnixTime since) =>
            Trips.IsCompletedSuccessfully && Since <= since && View.Feeds.AsSpan().SequenceEqual(view.Feeds);
    }
}
