namespace Vaiven.Contracts.Streams;

/// <summary>A cell, taxi, vehicle or antenna: a grain whose rolling state is derived from a stream's newest rows.</summary>
[Alias("IEntityGrain")]
internal interface IEntityGrain : IGrainWithStringKey
{
    /// <summary>Takes in rows, each once however often it comes, and forgets those from before the horizon.</summary>
    [Alias("Deliver")]
    Task Deliver(RowBatch rows, UnixTime horizon);
}

/// <summary>
/// A partition's promise to entities: while its epoch stays the same, it delivers every row that it stores.
/// An entity that has not read the partition in this epoch may lack rows, and reads it before it answers.
/// </summary>
[GenerateSerializer, Immutable, Alias("Feed")]
internal sealed record Feed([property: Id(0)] string Partition, [property: Id(1)] Guid Epoch);

/// <summary>The feeds that a question about now depends on.</summary>
[GenerateSerializer, Immutable, Alias("LiveView")]
internal sealed record LiveView([property: Id(0)] Feed[] Feeds);

[GenerateSerializer, Immutable, Alias("Roster")]
internal sealed record Roster([property: Id(0)] Feed Feed, [property: Id(1)] string[] Entities);

[GenerateSerializer, Immutable, Alias("EntityRows")]
internal sealed record EntityRows([property: Id(0)] Guid Epoch, [property: Id(1)] UnixTime Horizon, [property: Id(2)] RowBatch Rows);

/// <summary>Newer rows moved the horizon past a question while it ran. The partitions can still answer it.</summary>
[GenerateSerializer, Alias("HorizonPassedException")]
internal sealed class HorizonPassedException : Exception;
