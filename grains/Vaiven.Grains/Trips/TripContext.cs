using Vaiven.Analytics.Geo;
using Vaiven.Analytics.Time;
using Vaiven.Analytics.Trips;
using Vaiven.Contracts.Trips;
using Vaiven.Grains.Datasets;
using Vaiven.Grains.Streams;
using Vaiven.Storage;

namespace Vaiven.Grains.Trips;

/// <summary>The dataset as one question finds it: its zone, its clock, its place names and its two sources of trips.</summary>
internal sealed class TripContext
{
    private const int DatesAtOnce = 4;

    private readonly Store _store;
    private readonly Dataset _dataset;
    private readonly StreamKey _stream;
    private readonly AreaIndex _areas;

    private TripContext(Store store, Dataset dataset, StreamKey stream, AreaIndex areas) =>
        (_store, _dataset, _stream, _areas, Zone) = (store, dataset, stream, areas, DatasetZone.Named(dataset.TimeZone));

    public DatasetZone Zone { get; }

    /// <summary>Null when there are no trips.</summary>
    public required UnixTime? Clock { get; init; }

    public required LiveTrips Live { get; init; }

    public required StoredTrips Stored { get; init; }

    public static async Task<TripContext> Open(
        string name, Store store, StreamSources sources, TableCache<AreaIndex> areas, EngineOptions options)
    {
        var dataset = await store.Datasets.Get(name);
        var stream = new StreamKey(dataset.Key, StreamNames.Trips);
        return new TripContext(store, dataset, stream, await areas.Of(dataset.Key))
        {
            Clock = (await store.Partitions.Recent(stream)).Clock,
            Live = new LiveTrips(sources, stream, options.Horizon),
            Stored = new StoredTrips(sources, stream),
        };
    }

    /// <summary>The one moment that a question is about; null for a typical day, and for now when there are no trips.</summary>
    public UnixTime? MomentOf(TripQuestion question) =>
        question.TypicalDay is not null ? null : question.At is { } at ? Zone.Resolve(at) : Clock;

    /// <summary>Runs a step for the question's moment, or for each date of its typical day.</summary>
    public async Task ForEachMoment(TripQuestion question, Func<int, int> weightOfGap, Func<ITripSource, WeightedMoment, Task> step)
    {
        if (question.TypicalDay is { } day)
        {
            var partitions = await _store.Partitions.Overlapping(_stream, TimeWindow.Always);
            var dates = TypicalDates.In(partitions.Select(partition => partition.Span), day, Zone, weightOfGap);
            await FanOut.Each(dates.Length, DatesAtOnce, i => step(Stored, dates[i]));
        }
        else if (MomentOf(question) is { } at)
        {
            await step(question.At is null ? Live : Stored, new WeightedMoment(at, Weight: 1));
        }
    }

    public string? NameOf(Place place, bool isQuarter = false) => _areas.NameOf(place, _dataset.Grid, isQuarter);

    public DateTimeOffset? Show(UnixTime? time) => time is { } known ? Zone.Show(known) : null;

    public async Task<TimeWindow?> Span() => (await _store.Partitions.Totals(_stream)).Span;
}
