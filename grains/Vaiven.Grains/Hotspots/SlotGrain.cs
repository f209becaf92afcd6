using Vaiven.Analytics.Hotspots;
using Vaiven.Analytics.Hotspots.Density;
using Vaiven.Analytics.Hotspots.Mixture;
using Vaiven.Contracts.Hotspots;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Hotspots;

/// <summary>Reentrant, because slots learn from each other. One whose trainer died without releasing it is soon collected.</summary>
[GrainType("slot"), Reentrant, HashBasedPlacement, CollectionAgeLimit(Minutes = 2)]
internal sealed class SlotGrain(HotspotSources sources, TrainingCores cores) : Grain, ISlotGrain, IDisposable
{
    private readonly CancellationTokenSource _released = new();
    private Task<EarningsDot[]>? _dots;
    private Task<FittedSlot>? _fitted;
    private Task<SlotCapture>? _capture;

    private CancellationToken Cancellation => _released.Token;

    public Task<FittedSlot> Fit(TrainingPlan plan, Slot slot, HotspotMethod method) => _fitted = Once(_fitted, async () =>
    {
        var own = plan.Slots[slot.Index];
        var hotspots = plan.Origin is not { } origin ? await Zones(plan, own)
            : method == HotspotMethod.Density ? await Density(plan, origin, own)
            : await WithPickups("mixture", plan.Dataset, own, pickups => Mixture(plan, origin, pickups));
        return new FittedSlot(ModelRows.Of(slot, hotspots), own.Trips, hotspots.Length);
    });

    public Task<SlotCapture> Backtest(TrainingPlan plan, SlotHours test) => _capture = Once(_capture, async () =>
    {
        var (own, origin) = (plan.Slots[test.Slot.Index], plan.Origin!.Value);
        var (plane, density) = (new LocalPlane(origin), await Density(plan, origin, own));
        var (mixture, grid) = await WithPickups(
            "mixture", plan.Dataset, own, pickups => (Mixture(plan, origin, pickups), Capture.BestCells(pickups, plane).ToList()));
        return await WithPickups("test", plan.Dataset, test, pickups => new SlotCapture(
            pickups.Sum(pickup => pickup.Earnings.Value),
            Capture.Cents(pickups, density.Select(spot => spot.Point), plane),
            Capture.Cents(pickups, mixture.Select(spot => spot.Point), plane),
            Capture.Cents(pickups, grid, plane)));
    });

    public Task<EarningsDot[]> Dots(DatasetKey dataset, GeoPoint origin, SlotHours hours) => _dots = Once(
        _dots, () => WithPickups("map", dataset, hours, pickups => DensityHotspots.Dots(pickups, new LocalPlane(origin))));

    public Task Release()
    {
        DeactivateOnIdle();
        return _released.CancelAsync();
    }

    public void Dispose() => _released.Cancel();

    private static async Task<T> Once<T>(Task<T>? earlier, Func<Task<T>> work)
    {
        try
        {
            return await (earlier is { IsFaulted: false } ? earlier : work());
        }
        catch (OperationCanceledException)
        {
            throw new VaivenException(FailureKind.Unavailable, "A slot's training was stopped.");
        }
    }

    private Hotspot[] Mixture(TrainingPlan plan, GeoPoint origin, List<Pickup> pickups) =>
        MixtureHotspots.Find(pickups, new LocalPlane(origin), plan.Options.Clusters, plan.Options.Seed, Cancellation);

    private async Task<Hotspot[]> Density(TrainingPlan plan, GeoPoint origin, SlotHours own)
    {
        if (own.Trips == 0)
            return [];

        // Orleans holds a grain's lock until its call first waits, so two slots that called each other before that would deadlock.
        await Task.Yield();
        var pool = await FanOut.Gather(
            SimilarSlots.To(own.Slot, plan.Slots), FanOut.PartitionsAtOnce, async like => (await DotsOf(like.Slot), like.Weight));
        return await cores.Run(
            "density",
            () => Task.FromResult(pool),
            dots => DensityHotspots.Find(dots, own.Weeks, new LocalPlane(origin), plan.Options.Clusters),
            Cancellation);

        async Task<EarningsDot[]> DotsOf(SlotHours other) =>
            Cancellation.IsCancellationRequested ? [] : await plan.Grain(GrainFactory, other.Slot).Dots(plan.Dataset, origin, other);
    }

    private async Task<Hotspot[]> Zones(TrainingPlan plan, SlotHours own)
    {
        var area = await sources.AreaOf(plan.Dataset);
        return await cores.Run(
            "zones",
            () => sources.Pickups(plan.Dataset, own, withPositions: false, Cancellation),
            pickups => ZoneHotspots.Find(pickups, own.Weeks, area, plan.Options.Clusters),
            Cancellation);
    }

    private Task<T> WithPickups<T>(string step, DatasetKey dataset, SlotHours slot, Func<List<Pickup>, T> use) =>
        cores.Run(step, () => sources.Pickups(dataset, slot, withPositions: true, Cancellation), use, Cancellation);
}
