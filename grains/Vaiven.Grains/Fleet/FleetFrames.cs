using Vaiven.Analytics.Fleet;
using Vaiven.Analytics.Positions;
using Vaiven.Contracts.Fleet;
using Vaiven.Contracts.Positions;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Fleet;

/// <summary>A dataset's frames as one question finds them, a slice at a time.</summary>
internal sealed class FleetFrames(StreamSources sources, StreamKey stream, Enrichment fleet)
{
    private const int RowsPerSlice = 200_000;

    public Enrichment Fleet => fleet;

    public async Task<List<Position[]>> TrackEnds()
    {
        var ends = await sources.Digest(stream, PositionColumns.Schema, new TrackEnds());
        return await Task.Run(() => Tracks.Of(ends));
    }

    public async Task<FleetSlice[]> Slices(FleetQuestion whose, TimeWindow window)
    {
        var counts = (await sources.FromPartitions(stream, new PositionCountScan(window, whose.Vehicle)))
            .SelectMany(partition => partition)
            .Where(count => whose.Owner is null || fleet.OwnerOf(count.Vehicle) == whose.Owner);
        return await Task.Run(() => FleetSlices.Cut(counts, window, RowsPerSlice).ToArray());
    }

    public async Task<Frame[]> In(FleetSlice slice)
    {
        var around = new TimeWindow(slice.Window.From - Tracks.LongestGap, slice.Window.To + Tracks.LongestGap);
        var parts = await sources.FromPartitions(stream, new TrackScan(around, slice.Vehicles));
        return await Task.Run(() => Tracks.Of(RowBatch.Concat(PositionColumns.Schema, parts)).AsParallel().AsOrdered()
            .SelectMany(track => fleet.Frames(track, slice.Window))
            .ToArray());
    }

    /// <summary>In the order of vehicle and time, on the thread pool.</summary>
    public async Task ForEach(FleetQuestion whose, TimeWindow window, Action<Frame> take)
    {
        foreach (var slice in await Slices(whose, window))
        {
            var frames = await In(slice);
            await Task.Run(() => Array.ForEach(frames, take));
        }
    }
}
