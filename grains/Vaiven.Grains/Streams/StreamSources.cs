using Vaiven.Grains.Telemetry;
using Vaiven.Storage;

namespace Vaiven.Grains.Streams;

/// <summary>Sends a question to where a stream's rows are: its partitions for the past, its entities for now.</summary>
internal sealed class StreamSources(IGrainFactory grains, Store store)
{
    // Asking this many takes as long as scanning a million rows in memory.
    private const int MostEntities = 4096;

    /// <summary>With some shards named, the others are known to hold no row that the scan wants.</summary>
    public async Task<TPartial[]> FromPartitions<TPartial>(StreamKey stream, Scan<TPartial> scan, IReadOnlySet<int>? shards = null)
    {
        var partials = await Sample(stream, scan, shards);
        EngineMetrics.FannedOut("partition", partials.Length);
        return partials;
    }

    /// <summary>Scans for a gauge, which must not show in the metrics of questions.</summary>
    public async Task<TPartial[]> Sample<TPartial>(StreamKey stream, Scan<TPartial> scan, IReadOnlySet<int>? shards = null) =>
        await Scan(await Partitions(stream, scan.Times, shards), scan);

    public Task<RowBatch> Digest(StreamKey stream, Digest digest) =>
        grains.GetGrain<IDigestGrain>($"{stream.Dataset}/{digest.Name}").Picks(stream, digest);

    /// <summary>
    /// Asks the entities of a kind that have rows in the scan's window: all of them, or only those named. A question to all
    /// waits for no delivery and wakes no multitude: a partition with either answers for its own rows, from memory.
    /// </summary>
    public async Task<TPartial[]> FromEntities<TGrain, TPartial>(
        StreamKey stream,
        Scan<TPartial> scan,
        EntityKind<TGrain> kind,
        IEnumerable<string>? only,
        Func<TGrain, LiveView, Task<TPartial>> ask,
        IReadOnlySet<int>? shards = null)
        where TGrain : IEntityGrain
    {
        try
        {
            var partitions = await Partitions(stream, scan.Times, shards);
            int? most = only is null ? MostEntities / Math.Max(1, partitions.Count) : null;
            var rosters = await FanOut.Gather(
                partitions,
                FanOut.PartitionsAtOnce,
                partition => partition.Key.Grain(grains).Roster(kind.Name, scan.Times.From, partition.Version, most));

            var views = ViewsByEntity(rosters.OfType<Roster>());
            string[] entities = [.. only?.Where(views.ContainsKey) ?? views.Keys];
            PartitionSummary[] themselves = [.. partitions.Where((_, index) => rosters[index] is null)];
            EngineMetrics.FannedOut(kind.Name, entities.Length);
            if (themselves is not [])
                EngineMetrics.FannedOut("partition", themselves.Length);

            var ofEntities = await FanOut.Gather(
                entities, FanOut.EntitiesAtOnce, entity => ask(EntityKind<TGrain>.Grain(grains, stream.Dataset, entity), views[entity]));
            return [.. ofEntities, .. await Scan(themselves, scan)];
        }
        catch (HorizonPassedException)
        {
            return await FromPartitions(stream, scan, shards);
        }
    }

    private Task<TPartial[]> Scan<TPartial>(IReadOnlyList<PartitionSummary> partitions, Scan<TPartial> scan) =>
        FanOut.Gather(partitions, FanOut.PartitionsAtOnce, partition => partition.Key.Grain(grains).Scan(scan, partition.Version));

    private async Task<List<PartitionSummary>> Partitions(StreamKey stream, TimeWindow window, IReadOnlySet<int>? shards) =>
        (await store.Partitions.Overlapping(stream, window)).FindAll(partition => shards?.Contains(partition.Key.Shard) != false);

    /// <summary>An entity depends only on the partitions that list it, so a taxi never reads another shard.</summary>
    private static Dictionary<string, LiveView> ViewsByEntity(IEnumerable<Roster> rosters)
    {
        var views = new Dictionary<string, LiveView>();
        foreach (var (partition, entities, versions) in rosters)
        {
            foreach (var (entity, version) in entities.Zip(versions))
                views[entity] = new LiveView([.. views.GetValueOrDefault(entity)?.Feeds ?? [], new Feed(partition, version)]);
        }
        return views;
    }
}
