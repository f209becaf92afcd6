using Vaiven.Analytics.Telecom;
using Vaiven.Contracts.Telecom;
using Vaiven.Storage;

namespace Vaiven.Grains.Telecom;

[GrainType("telecomModel"), StatelessWorker(1), Reentrant]
internal sealed class TelecomModelGrain(Store store, TelecomSources sources, TimeProvider time) : Grain, ITelecomModelGrain
{
    private UnixTime Now => UnixTime.From(time.GetUtcNow());

    public async Task<TelecomModel> Publish(DatasetKey dataset, StoredModel model)
    {
        if ((await store.Datasets.Get(dataset.Name)).Key != dataset)
            throw new VaivenException(FailureKind.Conflict, "The dataset was replaced during the training. Train again.");
        await store.Tables.Put(dataset.Name, StoredModel.Table, [(model with { Trained = Now }).ToRow()], replace: true);
        return HomeAndWork.Describe(model);
    }

    public async Task<TelecomPulse> Pulse()
    {
        var dataset = await store.Datasets.Get(this.GetPrimaryKeyString());
        var model = await sources.Model(dataset.Key);
        var counts = AntennaLoads.Sums(
            await sources.Clock(dataset) is { } now ? await sources.Counts(dataset, AntennaLoads.HourUpTo(now)) : []);
        return new TelecomPulse(
            counts.Values.Sum(), counts.Count, model?.Clusters.Sum(cluster => cluster.Pairs) ?? 0, Now - model?.Trained);
    }
}
