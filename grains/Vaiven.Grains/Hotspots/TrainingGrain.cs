using Vaiven.Contracts.Hotspots;

namespace Vaiven.Grains.Hotspots;

/// <summary>Work on one slot's pickups that is done once, however often it is asked for, and stops when it is released.</summary>
internal abstract class TrainingGrain(HotspotSources sources, TrainingCores cores) : Grain, ITrainingGrain, IDisposable
{
    private readonly CancellationTokenSource _released = new();

    protected HotspotSources Sources => sources;

    protected TrainingCores Cores => cores;

    protected CancellationToken Cancellation => _released.Token;

    public Task Release()
    {
        DeactivateOnIdle();
        return _released.CancelAsync();
    }

    public void Dispose() => _released.Cancel();

    protected static async Task<T> Once<T>(Task<T>? earlier, Func<Task<T>> work)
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

    protected Task<T> WithPickups<T>(string step, DatasetKey dataset, SlotHours slot, Func<List<Pickup>, T> use) =>
        cores.Run(step, () => sources.Pickups(dataset, slot, withPositions: true, Cancellation), use, Cancellation);
}
