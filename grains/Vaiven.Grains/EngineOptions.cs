namespace Vaiven.Grains;

/// <summary>A silo's settings. None of them changes an answer.</summary>
internal sealed record EngineOptions
{
    /// <summary>Live questions look back half an hour; the rest is room for rows that arrive while one runs.</summary>
    public static readonly TimeSpan ShortestHorizon = TimeSpan.FromHours(1);

    /// <summary>Enough shards for one day's rows to reach every silo of a small cluster.</summary>
    public static readonly EngineOptions ForCluster = new() { Shards = 8 };

    /// <summary>How far back from a stream's clock its entities keep rows.</summary>
    public TimeSpan Horizon { get; init; } = TimeSpan.FromHours(2);

    /// <summary>Partitions a day, for a dataset that this silo creates.</summary>
    public int Shards { get; init; } = 2;

    /// <summary>Memory for the fingerprints of stored rows, at 21 to 32 bytes a row.</summary>
    public long DuplicateIndexBytes { get; init; } = 192L * 1024 * 1024;

    /// <summary>How long a partition goes without a write before it empties its journal into Parquet.</summary>
    public TimeSpan IdleAfter { get; init; } = TimeSpan.FromMinutes(1);
}
