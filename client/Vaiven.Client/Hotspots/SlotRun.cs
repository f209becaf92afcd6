using Vaiven.Client.Connections;
using Vaiven.Client.Ingest;
using Vaiven.Contracts.Hotspots;

namespace Vaiven.Client.Hotspots;

/// <summary>Drives the slots' grains through one run. Results gather here, so a lost silo costs only the slots that it was on.</summary>
internal sealed class SlotRun(IEngineConnection engine, TrainingPlan plan, IProgress<WorkProgress>? progress)
{
    // Enough to fill the cores of a small cluster. A silo makes those that it has no core for wait.
    private const int SlotsAtOnce = 32;

    private static readonly TimeSpan TimeToRelease = TimeSpan.FromSeconds(3);

    /// <summary>The results of the slots that have trips, in their order.</summary>
    public async Task<T[]> Each<T>(SlotHours[] slots, Func<ISlotGrain, SlotHours, Task<T>> work, CancellationToken cancellation)
    {
        slots = Array.FindAll(slots, slot => slot.Trips > 0);
        var (results, all, done) = (new T[slots.Length], (double)slots.Sum(slot => slot.Trips), 0L);
        try
        {
            var limits = new ParallelOptions { MaxDegreeOfParallelism = SlotsAtOnce, CancellationToken = cancellation };
            await Parallel.ForAsync(0, slots.Length, limits, async (i, stop) =>
            {
                results[i] = await engine.Call(grains => work(plan.Grain(grains, slots[i].Slot), slots[i]), stop);
                lock (results)
                    progress?.Report(new WorkProgress(done += slots[i].Trips, done / all));
            });
            return results;
        }
        finally
        {
            // A grain that this does not reach ends its slot, and is then collected.
            using var limit = new CancellationTokenSource(TimeToRelease);
            await Task.WhenAll(Release(slots.Select(slot => slot.Slot), plan.Grain), Release(Enum.GetValues<DayOfWeek>(), plan.Map))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            Task Release<TKey>(IEnumerable<TKey> keys, Func<IGrainFactory, TKey, ITrainingGrain> grain) =>
                Task.WhenAll(keys.Select(key => engine.Call(grains => grain(grains, key).Release(), limit.Token)));
        }
    }
}
