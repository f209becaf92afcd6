namespace Vaiven.Contracts.Traffic;

// What a partition, a tile or another silo sends back to a query grain.

[GenerateSerializer, Immutable, Alias("DayCount")]
internal readonly record struct DayCount([property: Id(0)] DateOnly Date, [property: Id(1)] int Positions);

/// <summary>The moves within a partition, and the ends of its tracks, from which moves may lead into other partitions.</summary>
[GenerateSerializer, Immutable, Alias("PartitionMoves")]
internal sealed record PartitionMoves([property: Id(0)] MoveGraph Graph, [property: Id(1)] TrackPiece[] Tracks);

[GenerateSerializer, Immutable, Alias("TrackPiece")]
internal readonly record struct TrackPiece([property: Id(0)] string Vehicle, [property: Id(1)] Fix First, [property: Id(2)] Fix Last);

/// <summary>What the paths from some sources add to each vertex's betweenness.</summary>
/// <param name="Number">Which part it is, from 0.</param>
/// <param name="Passed">A bit for each vertex, lowest first, which is set if any of those paths passes through it.</param>
/// <param name="Scores">One for each bit that is set.</param>
[GenerateSerializer, Immutable, Alias("BetweennessPart")]
internal sealed record BetweennessPart([property: Id(0)] int Number, [property: Id(1)] byte[] Passed, [property: Id(2)] double[] Scores);

/// <summary>One measure of each vertex of one day's graph. If it did not converge, the scores are the last estimate.</summary>
[GenerateSerializer, Immutable, Alias("DayScores")]
internal sealed record DayScores([property: Id(0)] MapCell[] Cells, [property: Id(1)] double[] Scores, [property: Id(2)] bool Converged);

/// <summary>Some recent positions of a vehicle. Those with a speed are summed by tile, and the rest must meet their neighbours.</summary>
[GenerateSerializer, Immutable, Alias("VehicleTraffic")]
internal sealed record VehicleTraffic(
    [property: Id(0)] string Vehicle, [property: Id(1)] TileSpeeds[] WithSpeed, [property: Id(2)] Fix[] WithoutSpeed);

/// <summary>The sum is in hundredths of a km/h, so that it is exact in any order.</summary>
[GenerateSerializer, Immutable, Alias("TileSpeeds")]
internal readonly record struct TileSpeeds([property: Id(0)] MapCell Tile, [property: Id(1)] long SumE2, [property: Id(2)] int Count);
