namespace Vaiven.Storage.Streams;

/// <summary>When a partition's small pieces are merged into one file, which keeps the journal and the file count bounded.</summary>
internal static class Compaction
{
    /// <summary>A batch of this many rows is worth a file of its own.</summary>
    public const int LargeBatchRows = 4096;

    /// <summary>A file of this many rows is left as it is.</summary>
    public const int FullFileRows = 32_768;

    private const int MostJournalEntries = 256;
    private const int MostSmallFiles = 8;

    /// <summary>The pieces to merge now. An idle partition also empties its journal.</summary>
    public static Piece[] Plan(IReadOnlyCollection<Piece> pieces, bool isIdle)
    {
        Piece[] small = [.. pieces.Where(piece => piece.Rows < FullFileRows)];
        Piece[] journal = [.. small.Where(piece => piece.IsJournal)];
        var isDue = journal.Length >= (isIdle ? 1 : MostJournalEntries)
            || journal.Sum(piece => piece.Rows) >= FullFileRows
            || small.Length - journal.Length >= MostSmallFiles;
        return isDue ? small : [];
    }
}
