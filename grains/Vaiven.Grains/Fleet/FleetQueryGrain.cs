using Vaiven.Analytics.Fleet;
using Vaiven.Analytics.Fleet.Alerts;
using Vaiven.Contracts.Fleet;
using Vaiven.Grains.Streams;
using Vaiven.Grains.Telemetry;
using Vaiven.Storage;

namespace Vaiven.Grains.Fleet;

[GrainType("fleetQuery"), StatelessWorker]
internal sealed class FleetQueryGrain(Store store, StreamSources sources, FleetIndexes indexes, TimeProvider time)
    : Grain, IFleetQueryGrain, IQueryGrain
{
    public async Task<VehicleList> FleetVehicles(VehicleQuestion question)
    {
        var (frames, _) = await Open();
        var (fleet, tracks) = (frames.Fleet, await frames.TrackEnds());
        var rows = await Task.Run(() => tracks
            .Where(track => question.Owner is null || fleet.OwnerOf(track[0].Vehicle) == question.Owner)
            .Where(track => question.Box?.Contains(track[^1].Point) != false)
            .Take(question.Top ?? int.MaxValue)
            .Select(fleet.Newest)
            .ToArray());
        string[] notes = rows.Length > 0 ? []
            : tracks is [] ? ["The dataset holds no positions yet. Load some with \"vaiven ingest positions FILE\"."]
            : question.Owner is { } owner && !fleet.Owners.Values.Contains(owner) ? [$"No owner is named \"{owner}\"."]
            : ["No vehicle with a position is of that owner and in that box."];
        return new VehicleList(rows, notes);
    }

    public async Task<FleetSlice[]> FleetSlices(FrameQuestion question)
    {
        var (frames, _) = await Open();
        return await frames.Slices(question, frames.Fleet.Zone.Window(question.From, question.To));
    }

    // A vehicle may have changed hands since the slices were cut.
    public async Task<Frame[]> FleetFrames(FrameQuestion question, FleetSlice slice) => Array.FindAll(
        await (await Open()).Frames.In(slice),
        frame => (question.Owner is null || frame.Owner == question.Owner)
            && (frame.Speeding || !question.Speeding)
            && (frame.BlackSpot is not null || !question.NearBlackSpot));

    // An episode in the window may have begun any time before it, and end any time after.
    public async Task<AlertList> FleetAlerts(AlertQuestion question)
    {
        var (frames, dataset) = await Open();
        var window = frames.Fleet.Zone.Window(question.From, question.To);
        var log = new AlertLog(frames.Fleet.Vehicles, await indexes.Geofences.Of(dataset), question.Kind, window, time.GetUtcNow());
        await frames.ForEach(question, TimeWindow.Always, log.Add);
        var rows = await Task.Run(() => log.Alerts.Take(question.Top ?? int.MaxValue).ToArray());
        string[] notes = rows is [] ? ["No alert matches. Names and ids are matched exactly."] : [];
        return new AlertList(rows, notes);
    }

    // A rest in the window may lie between two positions that are both far outside it.
    public async Task<DayHours[]> FleetHours(HoursQuestion question)
    {
        var (frames, _) = await Open();
        var log = new HoursLog(frames.Fleet.Zone, frames.Fleet.Zone.Window(question.From, question.To));
        await frames.ForEach(question, TimeWindow.Always, log.Add);
        return log.Days;
    }

    private async Task<(FleetFrames Frames, DatasetKey Dataset)> Open()
    {
        var dataset = await store.Datasets.Get(this.GetPrimaryKeyString());
        return (new FleetFrames(sources, new StreamKey(dataset.Key, StreamNames.Positions), await indexes.Of(dataset)), dataset.Key);
    }
}
