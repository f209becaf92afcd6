using System.Runtime.CompilerServices;

namespace Vaiven.Analytics.Traffic.Measures;

/// <summary>A square matrix whose rows are shared among cores in fixed blocks, so that no sum depends on how many there are.</summary>
internal sealed class SparseMatrix
{
    private const int BlockRows = 4096;
    private const int LongRow = 32;

    private readonly Groups<Entry> _rows;
    private readonly ParallelOptions _cores;

    // Most rows have a few entries. Taking a block's rows by length lets the processor foresee where each ends.
    private readonly int[] _byLength;

    public SparseMatrix(Groups<Entry> rows, ParallelOptions cores)
    {
        (_rows, _cores) = (rows, cores);
        int[] keys = [.. Enumerable.Range(0, Size).Select(row => (row / BlockRows * LongRow) + Math.Min(rows[row].Length, LongRow - 1))];
        _byLength = Groups.By(keys, Blocks * LongRow, row => row).Items;
    }

    public int Size => _rows.Count;

    private int Blocks => (Size + BlockRows - 1) / BlockRows;

    /// <summary>Does some work on every block of rows, and adds up what it returns in the blocks' order.</summary>
    public double SumOverBlocks(Func<Range, double> work)
    {
        _cores.CancellationToken.ThrowIfCancellationRequested();
        if (Blocks == 1)
            return work(..Size);
        var sums = new double[Blocks];
        Parallel.For(0, Blocks, _cores, block => sums[block] = work((block * BlockRows)..Math.Min(Size, (block + 1) * BlockRows)));
        return sums.Sum();
    }

    /// <summary>Fills one block of the product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(Range block, double[] vector, double[] product)
    {
        var rows = _rows;
        foreach (var row in _byLength.AsSpan(block))
        {
            var sum = 0.0;
            foreach (var entry in rows[row])
                sum += entry.Value * vector[entry.Column];
            product[row] = sum;
        }
    }

    public readonly record struct Entry(int Column, int Value);
}
