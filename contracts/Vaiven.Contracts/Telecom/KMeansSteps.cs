namespace Vaiven.Contracts.Telecom;

/// <summary>
/// One antenna's pairs as sparse vectors, end to end. A key is a hash of a pair's ids, and they are in its order, so
/// that nothing depends on how the events arrived.
/// </summary>
[GenerateSerializer, Immutable, Alias("PairVectors")]
internal sealed record PairVectors(
    [property: Id(0)] ulong[] Keys,
    [property: Id(1)] int[] Starts,
    [property: Id(2)] byte[] Hours,
    [property: Id(3)] float[] Values);

[GenerateSerializer, Immutable, Alias("VectorHolder")]
internal readonly record struct VectorHolder([property: Id(0)] string Antenna, [property: Id(1)] string Silo);

/// <summary>What some antennas hold for a training. The squares are of all the values, as an exact sum.</summary>
[GenerateSerializer, Immutable, Alias("Holdings")]
internal sealed record Holdings([property: Id(0)] VectorHolder[] Holders, [property: Id(1)] long Pairs, [property: Id(2)] Int128 Squares);

/// <summary>Many centroids side by side, each in a lane: all their weights for one hour lie together.</summary>
[GenerateSerializer, Immutable, Alias("Centroids")]
internal sealed record Centroids([property: Id(0)] int Count, [property: Id(1)] float[] ByHour, [property: Id(2)] float[] Squares);

/// <summary>One pass over the vectors, for all restarts at once. Each is safe to repeat.</summary>
[GenerateSerializer, Immutable, Alias("KMeansStep")]
internal abstract record KMeansStep;

/// <summary>Takes note of each restart's newest centroid, if it has one, and draws some candidates for its next.</summary>
[GenerateSerializer, Immutable, Alias("DrawStep")]
internal sealed record DrawStep([property: Id(0)] Centroids? Newest, [property: Id(1)] ulong[] Salts) : KMeansStep;

/// <summary>Finds the inertia that each candidate would leave its restart with.</summary>
[GenerateSerializer, Immutable, Alias("WeighStep")]
internal sealed record WeighStep([property: Id(0)] Centroids Candidates) : KMeansStep;

/// <summary>Gives each pair to its nearest centroid, in the restarts that have not settled. Sums count in 1 / unit.</summary>
[GenerateSerializer, Immutable, Alias("AssignStep")]
internal sealed record AssignStep(
    [property: Id(0)] int Round, [property: Id(1)] int[] Restarts, [property: Id(2)] Centroids Centroids, [property: Id(3)] long Unit)
    : KMeansStep;

/// <summary>A vector that may become a centroid. Of those drawn for one lane, the lowest ticket wins.</summary>
[GenerateSerializer, Immutable, Alias("Candidate")]
internal sealed record Candidate([property: Id(0)] double Ticket, [property: Id(1)] byte[] Hours, [property: Id(2)] float[] Values);

/// <summary>What a step found, by lane. Its sums are whole numbers, so they are the same in whatever order they are added.</summary>
[GenerateSerializer, Immutable, Alias("StepTally")]
internal sealed record StepTally
{
    [Id(0)]
    public Candidate?[] Candidates { get; init; } = [];

    [Id(1)]
    public Int128[] Costs { get; init; } = [];

    /// <summary>What a cluster gained less what it lost since the round before: each hour's weight, and last its pairs.</summary>
    [Id(2)]
    public long[]?[] Moves { get; init; } = [];
}
