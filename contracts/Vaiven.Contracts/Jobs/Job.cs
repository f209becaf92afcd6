using Vaiven.Contracts.Access;

namespace Vaiven.Contracts.Jobs;

internal enum JobState
{
    Running = 0,
    Done = 1,
    Failed = 2,
    Cancelled = 3,
}

/// <summary>Long work that one silo does and any can tell of. Its role is the one that it took to start it.</summary>
[GenerateSerializer, Immutable, Alias("Job")]
internal sealed record Job(
    [property: Id(0)] string Id,
    [property: Id(1)] string Dataset,
    [property: Id(2)] string Kind,
    [property: Id(3)] Role Role,
    [property: Id(4)] DateTimeOffset StartedAt)
{
    [Id(5)]
    public JobState State { get; init; }

    [Id(6)]
    public long Rows { get; init; }

    [Id(7)]
    public double? Share { get; init; }

    /// <summary>The answer, as JSON.</summary>
    [Id(8)]
    public string? Result { get; init; }

    [Id(9)]
    public string? Error { get; init; }
}

/// <summary>The jobs of a dataset, whose name is its key.</summary>
[Alias("IJobGrain")]
internal interface IJobGrain : IGrainWithStringKey
{
    /// <summary>Records a job's progress or its end, and returns whether someone has asked for it to be cancelled.</summary>
    [Alias("Report")]
    Task<bool> Report(Job job);

    /// <summary>The newest first and without results, or else the one with that id.</summary>
    [Alias("Find")]
    Task<Job[]> Find(string? id);

    [Alias("Cancel")]
    Task Cancel(string id);
}
