using System.Collections.Immutable;
using Vaiven.Analytics.Streams;

namespace Vaiven.Storage.Streams;

/// <summary>Rows that one commit stored, known by that commit's version: a Parquet file, or else a journal entry.</summary>
internal sealed record Piece(long Version, Guid Receipt, int Rows, TimeWindow Span, string? File)
{
    public bool IsJournal => File is null;
}

/// <summary>A partition as of one version.</summary>
internal sealed record PartitionState(long Version, ImmutableArray<Piece> Pieces, RecentTimes Recent)
{
    public static readonly PartitionState Empty = new(0, [], RecentTimes.None);
}

/// <summary>Another activation of the partition has committed since this one read its state.</summary>
internal sealed class StalePartitionException : Exception;
