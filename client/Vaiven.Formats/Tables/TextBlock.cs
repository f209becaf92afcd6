using System.Buffers;
using System.Runtime.CompilerServices;
using Vaiven.Formats.Input;

namespace Vaiven.Formats.Tables;

/// <summary>Whole records of delimited text, in a pooled buffer.</summary>
internal sealed class TextBlock : RowBlock
{
    private readonly byte[] _text;
    private readonly int _length;
    private readonly byte _separator;
    private readonly long _firstLine;
    private readonly long _firstDataLine;

    public TextBlock(ReadOnlySpan<byte> text, byte separator, long firstLine, long firstDataLine)
    {
        (_length, _separator, _firstLine, _firstDataLine) = (text.Length, separator, firstLine, firstDataLine);
        text.CopyTo(_text = ArrayPool<byte>.Shared.Rent(text.Length));
    }

    /// <summary>Cuts a stream into blocks. A live one gives a block for each read, so that no row waits for later ones.</summary>
    /// <exception cref="VaivenException">A line is over the limit, or the stream broke off. The rows before it were returned.</exception>
    public static async IAsyncEnumerable<RowBlock> Read(
        Stream stream, byte separator, long firstDataLine, bool isLive, [EnumeratorCancellation] CancellationToken cancellation)
    {
        // A line at the limit fits with its CR LF, and a longer one does not.
        const int BufferBytes = InputLimits.LineBytes + 2;
        const int BlockBytes = 512 * 1024;
        var buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
        var (filled, line) = (0, 1L);
        for (var hasEnded = false; !hasEnded;)
        {
            InvalidDataException? damage = null;
            try
            {
                var wanted = filled < BlockBytes ? BlockBytes : BufferBytes;
                do
                {
                    var count = await stream.ReadAsync(buffer.AsMemory(filled, wanted - filled), cancellation);
                    (filled, hasEnded) = (filled + count, count == 0);
                }
                while (!hasEnded && !isLive && filled < wanted);
            }
            catch (InvalidDataException fault)
            {
                damage = fault;
            }

            var length = hasEnded ? filled : Records.WholeLength(buffer.AsSpan(0, filled), separator);
            if (length > 0)
            {
                var block = new TextBlock(buffer.AsSpan(0, length), separator, line, firstDataLine);
                line += Records.LineEnds(buffer.AsSpan(0, length));
                buffer.AsSpan(length, filled - length).CopyTo(buffer);
                filled -= length;
                yield return block;
            }
            if (damage is not null)
                throw VaivenException.BadInput(
                    $"it ends early or is damaged, at line {line}. Loading the whole file later adds the rest.", damage);
            if (filled == BufferBytes)
                throw LineTooLong(line);
        }
        ArrayPool<byte>.Shared.Return(buffer);
    }

    public static VaivenException LineTooLong(long line) => VaivenException.BadInput($"line {line} is longer than the limit of 1 MiB.");

    public override IEnumerable<TableRow> Rows()
    {
        var row = new TableRow();
        var line = _firstLine;
        for (var at = 0; at < _length;)
        {
            at += Records.MarksLength(_text.AsSpan(at, _length - at));
            var record = Records.First(_text.AsSpan(at, _length - at), _separator, isWhole: true)!.Value;
            if (line >= _firstDataLine && !(record.Length == "sep=;".Length && _text.AsSpan(at).StartsWith("sep="u8)))
            {
                Records.Split(_text, at, record, _separator, row);
                (row.Line, row.Written, row.IsUnterminated) = (line, _text.AsMemory(at, record.Length), record.Length == record.LengthWithEnd);
                if (!row.IsBlank)
                    yield return row;
            }
            at += record.LengthWithEnd;
            line += record.Lines;
        }
    }

    public override void Dispose() => ArrayPool<byte>.Shared.Return(_text);
}
