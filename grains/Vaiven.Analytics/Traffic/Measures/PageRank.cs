using System.Runtime.CompilerServices;
using Vaiven.Contracts.Traffic;

namespace Vaiven.Analytics.Traffic.Measures;

/// <summary>Directed and weighted by moves. The rank of a vertex with no way out is spread evenly, and the ranks sum to 1.</summary>
internal static class PageRank
{
    private const double Damping = 0.85;
    private const double ErrorInL1 = 1e-10;

    /// <summary>Each step shrinks the error by the damping, so no graph should need more than 160.</summary>
    public static DayScores Of(MoveGraph graph, ParallelOptions cores, int mostSteps = 1000)
    {
        // Teleports and dead ends feed every vertex alike, so they only scale the answer. Feeding each 1 and scaling last is the same.
        var (incoming, sharePerMove) = (Incoming(graph, cores), SharePerMove(graph));
        var (ranks, arriving) = (new double[graph.VertexCount], new double[graph.VertexCount]);
        var (perMove, nextPerMove) = (new double[graph.VertexCount], new double[graph.VertexCount]);
        var (total, converged) = (0.0, false);
        for (var step = 0; step < mostSteps && !converged; step++)
        {
            var gain = incoming.SumOverBlocks(block =>
            {
                incoming.Multiply(block, perMove, arriving);
                return Raise(ranks.AsSpan(block), arriving.AsSpan(block), sharePerMove.AsSpan(block), nextPerMove.AsSpan(block));
            });
            (perMove, nextPerMove, total) = (nextPerMove, perMove, total + gain);

            // Ranks only rise, and the gains to come are at most a geometric series. Scaling can double that error.
            converged = 2 * gain * Damping / (1 - Damping) <= ErrorInL1 * total;
        }
        return new DayScores(graph.Cells, Array.ConvertAll(ranks, rank => rank / total), converged);
    }

    /// <summary>Returns how much the ranks rose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Raise(Span<double> ranks, ReadOnlySpan<double> arriving, ReadOnlySpan<double> sharePerMove, Span<double> perMove)
    {
        var gain = 0.0;
        for (var vertex = 0; vertex < ranks.Length; vertex++)
        {
            var rank = 1 + arriving[vertex];
            gain += rank - ranks[vertex];
            (ranks[vertex], perMove[vertex]) = (rank, rank * sharePerMove[vertex]);
        }
        return gain;
    }

    private static SparseMatrix Incoming(MoveGraph graph, ParallelOptions cores)
    {
        var sources = graph.Sources();
        return new SparseMatrix(
            Groups.By(graph.Targets, graph.VertexCount, edge => new SparseMatrix.Entry(sources[edge], graph.Moves[edge])), cores);
    }

    private static double[] SharePerMove(MoveGraph graph)
    {
        var movesOut = new double[graph.VertexCount];
        foreach (var (from, _, moves) in graph.Edges())
            movesOut[from] += moves;
        return Array.ConvertAll(movesOut, moves => moves == 0 ? 0 : Damping / moves);
    }
}
