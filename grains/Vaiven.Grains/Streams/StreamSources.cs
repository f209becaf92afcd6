using Vaiven.Grains.Telemetry;
using Vaiven.Storage;

namespace Vaiven.Grains.Streams;

/// <summary>Sends a question to where a stream's rows are: its partitions for the past, its entities for now.</summary>
internal sealed class StreamSources(IGrainFactory grains, Store store)
{
    public async Task<TPartial[]> FromPartitions<TPartial>(StreamKey stream, Scan<TPartial> scan)
    {
        var partials = await Sample(stream, scan);
        EngineMetrics.FannedOut("partition", partials.Length);
        return partials;
    }

    /// <summary>Scans for a gauge, which must not show in the metrics of questions.</summary>
    public async Task<TPartial[]> Sample<TPartial>(StreamKey stream, Scan<TPartial> scan)
    {
        var partitions = await store.Partitions.Overlapping(stream, scan.Filter.Window);
        return await FanOut.Gather(
            partitions, FanOut.PartitionsAtOnce, partition => partition.Key.Grain(grains).Scan(scan, partition.Version));
    }

    /// <summary>The picks of all partitions, merged a few at a time so that they do not pile up with the history.</summary>
    public async Task<RowBatch> Digest(StreamKey stream, StreamSchema schema, Digest digest)
    {
        var (partitions, picked) = (await store.Partitions.Overlapping(stream, TimeWindow.Always), new RowBatch(schema));
        EngineMetrics.FannedOut("partition", partitions.Count);
        foreach (var some in partitions.Chunk(2 * FanOut.PartitionsAtOnce))
        {
            var picks = await FanOut.Gather(some, FanOut.PartitionsAtOnce, each => each.Key.Grain(grains).Digest(digest, each.Version));
            picked = await Task.Run(() => digest.Over(RowBatch.Concat(schema, [picked, .. picks])));
        }
        return picked;
    }

    /// <summary>Asks the entities of a kind that have rows in the scan's window: all of them, or only those named.</summary>
    public async Task<TPartial[]> FromEntities<TGrain, TPartial>(
        StreamKey stream,
        Scan<TPartial> scan,
        EntityKind<TGrain> kind,
        IEnumerable<string>? only,
        Func<TGrain, LiveView, Task<TPartial>> ask)
        where TGrain : IEntityGrain
    {
        try
        {
            var window = scan.Filter.Window;
            var rosters = await FanOut.Gather(
                await store.Partitions.Overlapping(stream, window),
                FanOut.PartitionsAtOnce,
                partition => partition.Key.Grain(grains).Roster(kind.Name, window.From, partition.Version));

            var views = ViewsByEntity(rosters);
            string[] entities = [.. only?.Where(views.ContainsKey) ?? views.Keys];
            EngineMetrics.FannedOut(kind.Name, entities.Length);
            return await FanOut.Gather(
                entities, FanOut.EntitiesAtOnce, entity => ask(EntityKind<TGrain>.Grain(grains, stream.Dataset, entity), views[entity]));
        }
        catch (HorizonPassedException)
        {
            return await FromPartitions(stream, scan);
        }
    }

    /// <summary>An entity depends only on the partitions that list it, so a taxi never reads another shard.</summary>
    private static Dictionary<string, LiveView> ViewsByEntity(Roster[] rosters)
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
