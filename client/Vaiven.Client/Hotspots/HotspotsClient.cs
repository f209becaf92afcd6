using Vaiven.Client.Connections;
using Vaiven.Client.Ingest;
using Vaiven.Contracts.Hotspots;
using Vaiven.Formats.Hotspots;

namespace Vaiven.Client.Hotspots;

/// <summary>Where a dataset's free taxis should wait.</summary>
public sealed class HotspotsClient
{
    private readonly IEngineConnection _engine;
    private readonly string _dataset;

    internal HotspotsClient(IEngineConnection engine, string dataset) => (_engine, _dataset) = (engine, dataset);

    /// <summary>
    /// Trains every slot, then replaces the method's model and its edits in one step. Until then, and if it fails or is
    /// cancelled, the old model stays in use.
    /// </summary>
    public async Task<HotspotTraining> TrainAsync(
        HotspotMethod method = HotspotMethod.Density,
        HotspotTrainingOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        HotspotLimits.Check(method, top: 1);
        var plan = await Models(models => models.PlanTraining((options ?? new()).Checked()), cancellationToken);
        var fitted = await new SlotRun(_engine, plan, progress)
            .Each(plan.Slots, (grain, slot) => grain.Fit(plan, slot.Slot, method), cancellationToken);

        // From here on it cannot be called off, so the caller always learns which model is in use.
        cancellationToken.ThrowIfCancellationRequested();
        return await Models(models => models.Publish(plan, method, fitted), CancellationToken.None);
    }

    /// <summary>Trains both methods on the pickups before a time, and measures them on the rest. Nothing is stored.</summary>
    public async Task<Backtest> BacktestAsync(
        Moment split,
        HotspotTrainingOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        var (at, training, test) = await Models(models => models.PlanBacktest((options ?? new()).Checked(), split), cancellationToken);
        var slots = await new SlotRun(_engine, training, progress)
            .Each(test, (grain, slot) => grain.Backtest(training, slot), cancellationToken);
        BacktestRow[] rows = [Row("density", slot => slot.Density), Row("mixture", slot => slot.Mixture), Row("grid", slot => slot.Grid)];
        return new Backtest(at, training.Trips, test.Sum(slot => slot.Trips), rows, training.Notes);

        BacktestRow Row(string method, Func<SlotCapture, long> cents) =>
            new(method, slots.Sum(cents) / Math.Max(1.0, slots.Sum(slot => slot.All)));
    }

    /// <summary>The best hotspots of some slots, or of all.</summary>
    public Task<HotspotList> ListAsync(HotspotQuestion? question = null, CancellationToken cancellationToken = default) =>
        Ask(hotspots => hotspots.Hotspots((question ?? new()).Checked()), cancellationToken);

    /// <summary>The best hotspots near a driver.</summary>
    public Task<Recommendation> RecommendAsync(RecommendQuestion question, CancellationToken cancellationToken = default) =>
        Ask(hotspots => hotspots.Recommend(question.Checked()), cancellationToken);

    /// <summary>Changes one hotspot until its method is trained again, and returns it as it now is.</summary>
    public async Task<HotspotRow> EditAsync(string id, HotspotEdit edit, CancellationToken cancellationToken = default)
    {
        var (hotspot, changes) = (HotspotId.Parse(id), ChangesOf(edit));
        return await Models(models => models.Edit(hotspot, changes), cancellationToken);
    }

    /// <summary>The trips and earnings of each hour of the week, over the pickups of a range.</summary>
    public Task<WeeklyDemand> DemandAsync(Moment? from = null, Moment? to = null, CancellationToken cancellationToken = default) =>
        Ask(hotspots => hotspots.Demand(from, to), cancellationToken);

    /// <summary>How the total paid goes with minutes, miles and passengers, over the pickups of a range.</summary>
    public Task<FareCorrelations> CorrelationsAsync(
        Moment? from = null, Moment? to = null, CancellationToken cancellationToken = default) =>
        Ask(hotspots => hotspots.Correlations(from, to), cancellationToken);

    internal Task<ModelSummary[]> Summaries(CancellationToken cancellation) => Models(models => models.Summaries(), cancellation);

    private static HotspotChanges ChangesOf(HotspotEdit edit) => edit switch
    {
        { Hidden: null, Name: null, Score: null, Polygon: null } =>
            throw VaivenException.Invalid("There is nothing to change. Give --hide, --show, --name, --score or a polygon."),
        { Name.Length: > HotspotLimits.NameLength } =>
            throw VaivenException.Invalid($"--name is over the limit of {HotspotLimits.NameLength} characters."),
        { Score: not (null or (>= 0 and <= HotspotLimits.Score)) } =>
            throw VaivenException.Invalid(FormattableString.Invariant($"--score is from 0 to {HotspotLimits.Score:N0}.")),
        _ => new HotspotChanges(edit.Hidden, edit.Name?.Trim(), edit.Score, edit.Polygon is null ? null : HotspotPolygon.Wkb(edit.Polygon)),
    };

    private Task<T> Ask<T>(Func<IHotspotQueryGrain, Task<T>> ask, CancellationToken cancellation) =>
        _engine.Call(grains => ask(grains.GetGrain<IHotspotQueryGrain>(_dataset)), cancellation);

    private Task<T> Models<T>(Func<IHotspotModelGrain, Task<T>> call, CancellationToken cancellation) =>
        _engine.Call(grains => call(grains.GetGrain<IHotspotModelGrain>(_dataset)), cancellation);
}
