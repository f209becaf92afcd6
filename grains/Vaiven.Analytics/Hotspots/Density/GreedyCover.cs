using System.Runtime.Intrinsics;

namespace Vaiven.Analytics.Hotspots.Density;

/// <summary>
/// Places discs on a lattice, each where it covers the most weight that is not yet covered. A tile's best gain can only
/// fall, so tiles wait in a queue under their last known one, and only the tile at its head is looked at again.
/// </summary>
internal sealed class GreedyCover
{
    public const double StepMetres = 20;

    // A disc is under a tile's side in radius, so it reaches no further than the next tile. A tile's row is one vector.
    private const int TileShift = 3;
    private const int TileSide = 1 << TileShift;
    private const int Furthest = (2 * TileSide) - 1;
    private const int Span = (2 * Furthest) + 1;

    // Of the discs that cover the same, the one with the pickups at its middle is the place to wait.
    private const double LossAtTheRim = 0.05;

    private static readonly float[] Shares =
        [.. Enumerable.Range(0, Span * Span).Select(at => Share((at % Span) - Furthest, (at / Span) - Furthest))];

    private readonly (int X, int Y, float Weight)[] _dots;
    private readonly Dictionary<(int X, int Y), List<int>> _uncovered;

    /// <summary>Each dot is a point of the lattice, with a weight above 0.</summary>
    public GreedyCover((int X, int Y, float Weight)[] dots)
    {
        _dots = dots;
        _uncovered = Enumerable.Range(0, dots.Length)
            .GroupBy(dot => (dots[dot].X >> TileShift, dots[dot].Y >> TileShift))
            .ToDictionary(tile => tile.Key, tile => tile.ToList());
    }

    public static (int X, int Y) Snap(Metres at) => ((int)Math.Round(at.East / StepMetres), (int)Math.Round(at.North / StepMetres));

    /// <summary>How much of a dot's weight a disc gains, from so many steps away.</summary>
    public static float Share(int east, int north) =>
        ((east * east) + (north * north)) * Math.Pow(StepMetres / Hotspot.ReachMetres, 2) is <= 1 and var squared
            ? (float)(1 - (LossAtTheRim * squared))
            : 0;

    /// <summary>Each disc with the dots that it is the first to cover, until none is left.</summary>
    public IEnumerable<(Metres Middle, List<int> Covered)> Discs()
    {
        var queue = new PriorityQueue<(int X, int Y), (float NegatedGain, int X, int Y)>(
            _uncovered.Keys.SelectMany(Neighbourhood).Distinct().Select(tile => (tile, Best(tile))));
        while (queue.TryDequeue(out var tile, out var known))
        {
            var best = Best(tile);
            if (best.NegatedGain == 0)
                continue;
            if (best == known)
                yield return (new Metres(best.X * StepMetres, best.Y * StepMetres), Cover(tile, best.X, best.Y));
            queue.Enqueue(tile, best);
        }
    }

    private static IEnumerable<(int X, int Y)> Neighbourhood((int X, int Y) tile) =>
        Enumerable.Range(0, 9).Select(at => (tile.X + (at % 3) - 1, tile.Y + (at / 3) - 1));

    private IEnumerable<List<int>> DotsNear((int X, int Y) tile) =>
        Neighbourhood(tile).Select(_uncovered.GetValueOrDefault).OfType<List<int>>();

    private (float NegatedGain, int X, int Y) Best((int X, int Y) tile)
    {
        var (west, south) = (tile.X << TileShift, tile.Y << TileShift);
        Span<Vector256<float>> gains = stackalloc Vector256<float>[TileSide];
        foreach (var dots in DotsNear(tile))
        {
            foreach (var dot in dots)
            {
                var (x, y, weight) = _dots[dot];
                var first = ((south - y + Furthest) * Span) + west - x + Furthest;
                for (var row = 0; row < TileSide; row++)
                    gains[row] += Vector256.Create(Shares, first + (row * Span)) * weight;
            }
        }

        var best = (NegatedGain: 0f, X: west, Y: south);
        for (var column = 0; column < TileSide; column++)
        {
            for (var row = 0; row < TileSide; row++)
            {
                if (-gains[row][column] < best.NegatedGain)
                    best = (-gains[row][column], west + column, south + row);
            }
        }
        return best;
    }

    private List<int> Cover((int X, int Y) tile, int x, int y)
    {
        var covered = new List<int>();
        foreach (var dots in DotsNear(tile))
        {
            covered.AddRange(dots.Where(IsCovered));
            dots.RemoveAll(IsCovered);
        }
        return covered;

        bool IsCovered(int dot) => Shares[((y - _dots[dot].Y + Furthest) * Span) + x - _dots[dot].X + Furthest] > 0;
    }
}
