using Vaiven.Client.Connections;
using Vaiven.Contracts.Jobs;

namespace Vaiven.Client.Jobs;

/// <summary>A dataset's long work.</summary>
internal sealed class JobsClient(IEngineConnection engine, string dataset)
{
    /// <summary>Returns whether someone has asked for the job to be cancelled.</summary>
    public Task<bool> Report(Job job, CancellationToken cancellation) => engine.Call(grains => Grain(grains).Report(job), cancellation);

    /// <summary>With no id, all of them.</summary>
    public Task<Job[]> Find(string? id, CancellationToken cancellation) => engine.Call(grains => Grain(grains).Find(id), cancellation);

    public Task Cancel(string id, CancellationToken cancellation) => engine.Call(grains => Grain(grains).Cancel(id), cancellation);

    private IJobGrain Grain(IGrainFactory grains) => grains.GetGrain<IJobGrain>(dataset);
}
