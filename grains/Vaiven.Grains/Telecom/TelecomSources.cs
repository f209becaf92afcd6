using Vaiven.Analytics.Streams;
using Vaiven.Analytics.Telecom;
using Vaiven.Analytics.Time;
using Vaiven.Contracts.Telecom;
using Vaiven.Grains.Datasets;
using Vaiven.Grains.Streams;
using Vaiven.Grains.Telemetry;
using Vaiven.Storage;

namespace Vaiven.Grains.Telecom;

/// <summary>What the telecom grains read: the events, and this silo's copies of the tables and the model.</summary>
internal sealed class TelecomSources(IGrainFactory grains, Store store, StreamSources streams)
{
    private readonly TableCache<Dictionary<string, GeoPoint>> _antennas =
        new(store, TelecomTables.Antennas, rows => rows.ToDictionary(row => row.Key, TelecomTables.ReadAntenna));

    private readonly TableCache<CityIndex> _cities = new(store, TelecomTables.Cities, rows => new CityIndex(rows));

    private readonly TableCache<StoredModel?> _models =
        new(store, StoredModel.Table, rows => rows.Select(StoredModel.Read).SingleOrDefault());

    private readonly TableCache<Dictionary<string, ClientProfile>> _clients = new(store, TelecomTables.Clients, rows =>
    {
        // Millions of clients have a few thousand profiles between them.
        var shared = new Dictionary<ClientProfile, ClientProfile>();
        return rows.ToDictionary(
            row => row.Key,
            row => TelecomTables.ReadClient(row) is var profile && shared.TryAdd(profile, profile) ? profile : shared[profile]);
    });

    public static StreamKey EventsOf(Dataset dataset) => new(dataset.Key, StreamNames.Events);

    public async Task<AntennaMap> Map(DatasetKey dataset) => new(await _antennas.Of(dataset), await _cities.Of(dataset));

    public Task<Dictionary<string, ClientProfile>> Clients(DatasetKey dataset) => _clients.Of(dataset);

    public Task<StoredModel?> Model(DatasetKey dataset) => _models.Of(dataset);

    public async Task<UnixTime?> Clock(Dataset dataset) => (await store.Partitions.Recent(EventsOf(dataset))).Clock;

    public Task<TPartial[]> FromShards<TPartial>(EventScope scope, Func<IAntennaShardGrain, Task<TPartial>> ask)
    {
        var dataset = scope.Dataset;
        int[] shards = scope.Antenna is { } only ? [RowRouting.ShardOf(only, dataset.Shards)] : [.. Enumerable.Range(0, dataset.Shards)];
        EngineMetrics.FannedOut("antenna-shard", shards.Length);
        return FanOut.Gather(shards, FanOut.PartitionsAtOnce, shard => ask(IAntennaShardGrain.Of(grains, dataset.Key, shard)));
    }

    /// <summary>The hour up to the clock is with the antenna grains. Any earlier one is with the partitions.</summary>
    public async Task<AntennaLoads> Loads(Dataset dataset, UnixTime end, bool isNow)
    {
        var (stream, hour) = (EventsOf(dataset), AntennaLoads.HourUpTo(end));
        var recent = isNow
            ? await streams.FromEntities(
                stream, new LoadScan(hour), AntennaGrain.Kind, only: null, async (antenna, view) => [await antenna.Count(hour, view)])
            : await streams.FromPartitions(stream, new LoadScan(hour));
        var earlier = new List<EventCount[]>();
        foreach (var window in AntennaLoads.EarlierWeeks(end, DatasetZone.Named(dataset.TimeZone)))
            earlier.Add(await Counts(dataset, window));
        return new AntennaLoads(recent.SelectMany(counts => counts), earlier);
    }

    public async Task<EventCount[]> Counts(Dataset dataset, TimeWindow window) =>
        [.. (await streams.Sample(EventsOf(dataset), new LoadScan(window))).SelectMany(counts => counts)];
}
