using System.IO.Hashing;
using System.Text;
using Vaiven.Formats.Input;
using Vaiven.Formats.Output;

namespace Vaiven.Formats.Tables;

/// <summary>Turns cells into strings. Ids repeat, so each is made once and not once a row.</summary>
internal static class CellText
{
    private const int Slots = 1 << 18;
    private const int SlotsTried = 4;

    // Shared by all threads without a lock: a race costs one more string, never a wrong one.
    private static readonly string?[] Recent = new string?[Slots];

    /// <summary>Null for an empty cell.</summary>
    public static string? Of(ReadOnlySpan<byte> cell)
    {
        if (cell.IsEmpty)
            return null;
        if (cell.Length > InputLimits.IdLength || cell[0] is (byte)'\'' or (byte)'=' || !Ascii.IsValid(cell))
            return SpreadsheetText.Unguard(TextEncodings.Decode(cell).Trim()) is { Length: > 0 } text ? text : null;

        var slot = (int)XxHash3.HashToUInt64(cell) & (Slots - 1);
        for (var tried = 1; Recent[slot] is { } known; tried++, slot = (slot + 1) & (Slots - 1))
        {
            if (Ascii.Equals(cell, known))
                return known;
            if (tried == SlotsTried)
                break;
        }
        return Recent[slot] = Encoding.ASCII.GetString(cell);
    }

    /// <summary>How R, pandas, databases and spreadsheets write that a number or a time is missing.</summary>
    public static bool MeansMissing(ReadOnlySpan<byte> cell) => cell.IsEmpty || (cell.Length <= 4
        && TextEncodings.Decode(cell).Trim().ToUpperInvariant() is "" or "NA" or "N/A" or "#N/A" or "<NA>" or "NAN" or "NAT" or "NULL" or "NONE" or "\\N" or "-");
}
