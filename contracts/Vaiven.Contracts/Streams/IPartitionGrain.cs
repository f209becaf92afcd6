namespace Vaiven.Contracts.Streams;

/// <summary>
/// The only writer of one slice of a stream; its key is a <see cref="PartitionKey"/>. A reader passes the version
/// that it saw in the catalog, so an activation that has fallen behind catches up before it answers.
/// </summary>
[Alias("IPartitionGrain")]
internal interface IPartitionGrain : IGrainWithStringKey
{
    /// <summary>
    /// Stores the rows that are new and returns their number, once they are durable and visible to every question.
    /// A retry passes the same receipt, so that it gets the count that the lost reply held.
    /// </summary>
    [Alias("Append")]
    Task<int> Append(RowBatch rows, Guid receipt);

    [Alias("Scan")]
    Task<TPartial> Scan<TPartial>(Scan<TPartial> scan, long version);

    /// <summary>The picks from the rows that were stored after an earlier version, and perhaps from some others.</summary>
    [Alias("Digest")]
    Task<RowBatch> Digest(Digest digest, long after, long version);

    /// <summary>
    /// The entities of one kind that have a row here at or after a time. Null when a scan of the partition is the better way:
    /// the time is past the horizon or, if a most is given, there are more entities than that or rows are on their way to them.
    /// </summary>
    [Alias("Roster")]
    Task<Roster?> Roster(string kind, UnixTime since, long version, int? most);

    /// <summary>One entity's rows within the horizon, for it to rebuild from.</summary>
    [Alias("RowsOf")]
    Task<EntityRows> RowsOf(string kind, string entity, long version);
}
