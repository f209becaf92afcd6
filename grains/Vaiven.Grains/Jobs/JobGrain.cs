using Vaiven.Contracts.Jobs;
using Vaiven.Storage;

namespace Vaiven.Grains.Jobs;

[GrainType("job"), StatelessWorker(1), Reentrant]
internal sealed class JobGrain(Store store, TimeProvider time) : Grain, IJobGrain
{
    private UnixTime Now => UnixTime.From(time.GetUtcNow());

    public Task<bool> Report(Job job) => store.Jobs.Report(job, Now);

    public async Task<Job[]> Find(string? id) => [.. await store.Jobs.Find(this.GetPrimaryKeyString(), id, Now)];

    public Task Cancel(string id) => store.Jobs.Cancel(this.GetPrimaryKeyString(), id);
}
