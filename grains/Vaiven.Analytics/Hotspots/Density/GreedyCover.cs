using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Vaiven.Analytics.Hotspots.Density;

/// <summary>A point of the lattice, with a weight above 0.</summary>
internal readonly record struct WeightedDot(int X, int Y, float Weight);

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

    // A sum of floats can round upwards.
    private const float RoundingRoom = 1.001f;

    private static readonly float[] Shares =
        [.. Enumerable.Range(0, Span * Span).Select(at => Share((at % Span) - Furthest, (at / Span) - Furthest))];

    private readonly WeightedDot[] _dots;
    private readonly Dictionary<long, Tile> _tiles = [];
    private readonly PriorityQueue<Tile, long> _queue = new();

    public GreedyCover(WeightedDot[] dots)
    {
        _dots = dots;
        for (var dot = 0; dot < dots.Length; dot++)
        {
            var tile = TileAt(dots[dot].X >> TileShift, dots[dot].Y >> TileShift);
            tile.Uncovered.Add(dot);
            tile.Weight += dots[dot].Weight;
        }
        foreach (var tile in _tiles.Values.ToList())
        {
            for (var at = 0; at < 9; at++)
            {
                var next = TileAt(tile.X + (at % 3) - 1, tile.Y + (at / 3) - 1);
                next.Reaches.Add(tile);
                next.Gain += tile.Weight * RoundingRoom;
                tile.ReachedBy.Add(next);
            }
        }
        foreach (var tile in _tiles.Values)
            Enqueue(tile);
    }

    public static (int X, int Y) Snap(Metres at) => ((int)Math.Round(at.East / StepMetres), (int)Math.Round(at.North / StepMetres));

    /// <summary>One number for a point of a lattice, which hashes well for one city.</summary>
    public static long Key(int x, int y) => (x * 16_777_259L) + y;

    /// <summary>How much of a dot's weight a disc gains, from so many steps away.</summary>
    public static float Share(int east, int north) =>
        ((east * east) + (north * north)) * Math.Pow(StepMetres / Hotspot.ReachMetres, 2) is <= 1 and var squared
            ? (float)(1 - (LossAtTheRim * squared))
            : 0;

    /// <summary>Each disc with the dots that it is the first to cover, until none is left.</summary>
    public IEnumerable<(Metres Middle, List<int> Covered)> Discs()
    {
        while (_queue.TryDequeue(out var tile, out _))
        {
            if (tile.Best is var (x, y))
                yield return (new Metres(x * StepMetres, y * StepMetres), Cover(tile, x, y));
            else
                FindBest(tile);
            if (tile.Gain > 0)
                Enqueue(tile);
        }
    }

    private static int ShareIndex(int x, int y, WeightedDot dot) => ((y - dot.Y + Furthest) * Span) + x - dot.X + Furthest;

    private Tile TileAt(int x, int y) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_tiles, Key(x, y), out _) ??= new Tile(x, y, _tiles.Count);

    // The bits of floats above 0 sort as the floats do.
    private void Enqueue(Tile tile) => _queue.Enqueue(tile, (-(long)BitConverter.SingleToInt32Bits(tile.Gain) << 32) + tile.Number);

    private void FindBest(Tile tile)
    {
        var (west, south) = (tile.X << TileShift, tile.Y << TileShift);
        Span<Vector256<float>> rows = stackalloc Vector256<float>[TileSide];
        foreach (var near in tile.Reaches)
        {
            foreach (var index in CollectionsMarshal.AsSpan(near.Uncovered))
            {
                var (first, weight) = (ShareIndex(west, south, _dots[index]), Vector256.Create(_dots[index].Weight));
                for (var row = 0; row < TileSide; row++)
                    rows[row] += Vector256.Create(Shares, first + (row * Span)) * weight;
            }
        }

        var gains = MemoryMarshal.Cast<Vector256<float>, float>(rows);
        var best = 0;
        for (var at = 1; at < gains.Length; at++)
            best = gains[at] > gains[best] ? at : best;
        (tile.Gain, tile.Best) = (gains[best], (west + (best % TileSide), south + (best / TileSide)));
    }

    private List<int> Cover(Tile tile, int x, int y)
    {
        var covered = new List<int>();
        foreach (var near in tile.Reaches)
        {
            var left = 0;
            foreach (var dot in CollectionsMarshal.AsSpan(near.Uncovered))
            {
                if (Shares[ShareIndex(x, y, _dots[dot])] > 0)
                    covered.Add(dot);
                else
                    near.Uncovered[left++] = dot;
            }
            if (left < near.Uncovered.Count)
                near.ReachedBy.ForEach(changed => changed.Best = null);
            CollectionsMarshal.SetCount(near.Uncovered, left);
        }
        return covered;
    }

    private sealed class Tile(int x, int y, int number)
    {
        public int X => x;

        public int Y => y;

        /// <summary>Decides between equal gains.</summary>
        public int Number => number;

        public List<int> Uncovered { get; } = [];

        public float Weight { get; set; }

        /// <summary>The tiles whose dots a disc in this one may cover.</summary>
        public List<Tile> Reaches { get; } = [];

        public List<Tile> ReachedBy { get; } = [];

        /// <summary>No disc in it gains more.</summary>
        public float Gain { get; set; }

        /// <summary>The disc that has that gain; null until it is looked for, and once dots near it have been covered.</summary>
        public (int X, int Y)? Best { get; set; }
    }
}
