using System.Runtime.InteropServices;
using Vaiven.Contracts.Hotspots;

namespace Vaiven.Analytics.Hotspots.Density;

/// <summary>Pools where similar slots' earnings start, and covers them greedily with discs.</summary>
internal static class DensityHotspots
{
    // One mistyped fare must not make a hotspot.
    private const int MostTimesMedianEarnings = 10;

    // Past the first few, a place where a taxi was hailed once or twice is chance.
    private const int AlwaysKept = 10;
    private const int FewestTrips = 3;

    /// <summary>They do not depend on the order of the pickups.</summary>
    public static EarningsDot[] Dots(IReadOnlyList<Pickup> pickups, LocalPlane plane)
    {
        long[] paid = [.. pickups.Select(pickup => pickup.Earnings.Value).Where(cents => cents > 0)];
        Array.Sort(paid);
        var most = paid is [] ? 0 : paid[paid.Length / 2] * MostTimesMedianEarnings;

        var dots = new Dictionary<long, EarningsDot>();
        foreach (var pickup in pickups)
        {
            var (x, y) = GreedyCover.Snap(plane.Flatten(pickup.Point));
            ref var dot = ref CollectionsMarshal.GetValueRefOrAddDefault(dots, GreedyCover.Key(x, y), out _);
            dot = new EarningsDot(x, y, dot.Trips + 1, dot.Cents + Math.Min(pickup.Earnings.Value, most));
        }
        EarningsDot[] sorted = [.. dots.Values];
        Array.Sort([.. dots.Keys], sorted);
        return sorted;
    }

    /// <summary>Best first. The pool starts with the slot's own dots, which came from so many hours of history.</summary>
    public static Hotspot[] Find(IReadOnlyList<(EarningsDot[] Dots, double Weight)> pool, int hours, LocalPlane plane, int most)
    {
        var (dots, all) = Merge(pool);

        // The pool says how the earnings are shared out, and the slot itself how much there is to share.
        var unitsAnHour = pool[0].Dots.Sum(dot => dot.Cents) / 100.0 / hours;
        var hotspots = new List<Hotspot>();
        foreach (var (middle, covered) in new GreedyCover(Array.ConvertAll(dots, dot => dot.Pull)).Discs().Take(most))
        {
            var sum = covered.Aggregate(default(Pooled), (sum, dot) => sum + dots[dot]);
            var share = sum.WeightedCents > 0 ? sum.WeightedCents / all.WeightedCents : 0;
            if (hotspots.Count < AlwaysKept || sum.Trips >= FewestTrips)
                hotspots.Add(new Hotspot(plane.Locate(middle), unitsAnHour * share, sum.OwnTrips, sum.MeanEarnings));
        }
        return [.. hotspots.OrderByDescending(spot => spot.Score)];
    }

    private static (Pooled[] Dots, Pooled All) Merge(IReadOnlyList<(EarningsDot[] Dots, double Weight)> pool)
    {
        var (merged, all) = (new Dictionary<long, Pooled>(), default(Pooled));
        foreach (var (index, (dots, weight)) in pool.Index())
        {
            foreach (var dot in dots)
            {
                var part = new Pooled(dot.X, dot.Y, weight * dot.Cents, weight * dot.Trips, dot.Trips, index == 0 ? dot.Trips : 0);
                CollectionsMarshal.GetValueRefOrAddDefault(merged, GreedyCover.Key(dot.X, dot.Y), out _) += part;
                all += part;
            }
        }
        return ([.. merged.Values], all);
    }

    private readonly record struct Pooled(int X, int Y, double WeightedCents, double WeightedTrips, int Trips, int OwnTrips)
    {
        /// <summary>A trip that earned nothing still marks a place.</summary>
        public WeightedDot Pull => new(X, Y, (float)Math.Max(WeightedCents, WeightedTrips));

        public double MeanEarnings => WeightedCents / WeightedTrips / 100;

        public static Pooled operator +(Pooled a, Pooled b) =>
            new(b.X, b.Y, a.WeightedCents + b.WeightedCents, a.WeightedTrips + b.WeightedTrips, a.Trips + b.Trips, a.OwnTrips + b.OwnTrips);
    }
}
