using Vaiven.Storage;

namespace Vaiven.Grains.Datasets;

[GrainType("historyWitness"), RandomPlacement]
internal sealed class HistoryWitnessGrain(Store store) : Grain, IHistoryWitnessGrain
{
    public Task<bool> Sees()
    {
        DeactivateOnIdle();
        var probe = this.GetPrimaryKey();
        return Task.Run(() => store.History.HasProbe(probe));
    }
}
