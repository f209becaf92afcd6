namespace Vaiven.Contracts.Streams;

/// <summary>A cell, taxi, vehicle or antenna: a grain whose rolling state is derived from a stream's newest rows.</summary>
[Alias("IEntityGrain")]
internal interface IEntityGrain : IGrainWithStringKey
{
    /// <summary>
    /// Takes in rows, each once however often it comes. The time-out is short, since an entity fetches what it
    /// missed, and since a partition and an entity that are both leaving their silos may be waiting for each other.
    /// </summary>
    [Alias("Deliver"), ResponseTimeout("00:00:10")]
    Task Deliver(EntityRows rows);
}

/// <summary>A partition as of one of its versions.</summary>
[GenerateSerializer, Immutable, Alias("Feed")]
internal readonly record struct Feed([property: Id(0)] string Partition, [property: Id(1)] long Version);

/// <summary>The versions that an entity must have read before it answers a question about now.</summary>
[GenerateSerializer, Immutable, Alias("LiveView")]
internal sealed record LiveView([property: Id(0)] Feed[] Feeds);

/// <summary>A partition's entities, each with a version that holds its latest row.</summary>
[GenerateSerializer, Immutable, Alias("Roster")]
internal sealed record Roster([property: Id(0)] string Partition, [property: Id(1)] string[] Entities, [property: Id(2)] long[] Versions);

/// <summary>
/// Every row of one entity, within the horizon, that a partition stored after one version and up to another.
/// The versions between <c>PreviousChange</c> and <c>After</c> had none.
/// </summary>
[GenerateSerializer, Immutable, Alias("EntityRows")]
internal sealed record EntityRows(
    [property: Id(4)] long PreviousChange,
    [property: Id(0)] long After,
    [property: Id(1)] Feed UpTo,
    [property: Id(2)] UnixTime Horizon,
    [property: Id(3)] RowBatch Rows);

/// <summary>Newer rows moved the horizon past a question while it ran. The partitions can still answer it.</summary>
[GenerateSerializer, Alias("HorizonPassedException")]
internal sealed class HorizonPassedException : Exception;
