using Vaiven.Analytics.Traffic;
using Vaiven.Contracts.Traffic;
using Vaiven.Grains.Streams;
using Vaiven.Storage;

namespace Vaiven.Grains.Traffic;

/// <summary>A scrape must wake no tile, so it reads the partitions.</summary>
[GrainType("trafficPulse"), StatelessWorker(1)]
internal sealed class TrafficPulseGrain(Store store, StreamSources sources) : Grain, ITrafficPulseGrain
{
    public async Task<TrafficPulse> Measure()
    {
        var stream = new StreamKey((await store.Datasets.Get(this.GetPrimaryKeyString())).Key, StreamNames.Positions);
        var tallies = (await store.Partitions.Recent(stream)).Clock is { } now
            ? await sources.Sample(stream, new TileScan(TileTraffic.WindowUpTo(now), Box: null))
            : [];
        return await Task.Run(() => TileTraffic.Pulse(tallies));
    }
}
