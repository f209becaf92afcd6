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

    public static EarningsDot[] Dots(IReadOnlyList<Pickup> pickups, LocalPlane plane)
    {
        var median = pickups.Select(pickup => pickup.Earnings.Value).Where(cents => cents > 0).Order().ToList() is [_, ..] paid
            ? paid[paid.Count / 2]
            : 0;
        var dots = new Dictionary<(int X, int Y), (int Trips, long Cents)>();
        foreach (var pickup in pickups)
        {
            ref var dot = ref CollectionsMarshal.GetValueRefOrAddDefault(dots, GreedyCover.Snap(plane.Flatten(pickup.Point)), out _);
            dot = (dot.Trips + 1, dot.Cents + Math.Min(pickup.Earnings.Value, median * MostTimesMedianEarnings));
        }
        return [.. dots.OrderBy(dot => dot.Key).Select(dot => new EarningsDot(dot.Key.X, dot.Key.Y, dot.Value.Trips, dot.Value.Cents))];
    }

    /// <summary>The pool starts with the slot's own dots, which came from so many hours of history.</summary>
    public static Hotspot[] Find(IReadOnlyList<(EarningsDot[] Dots, double Weight)> pool, int hours, LocalPlane plane, int most)
    {
        var merged = new Dictionary<(int X, int Y), Pooled>();
        foreach (var (index, (dots, weight)) in pool.Index())
        {
            foreach (var dot in dots)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(merged, (dot.X, dot.Y), out _)
                    += new Pooled(weight * dot.Cents, weight * dot.Trips, dot.Trips, index == 0 ? dot.Trips : 0);
            }
        }

        // The pool says how the earnings are shared out, and the slot itself how much there is to share.
        Pooled[] values = [.. merged.Values];
        var unitsAnHour = pool[0].Dots.Sum(dot => dot.Cents) / 100.0 / hours;
        var pooledCents = Math.Max(values.Sum(dot => dot.WeightedCents), double.Epsilon);
        return [.. new GreedyCover([.. merged.Select(dot => (dot.Key.X, dot.Key.Y, (float)dot.Value.Pull))])
            .Discs()
            .Take(most)
            .Select(disc => (disc.Middle, Sum: disc.Covered.Aggregate(default(Pooled), (sum, dot) => sum + values[dot])))
            .Where((disc, index) => index < AlwaysKept || disc.Sum.Trips >= FewestTrips)
            .Select(disc => new Hotspot(
                plane.Locate(disc.Middle),
                unitsAnHour * disc.Sum.WeightedCents / pooledCents,
                disc.Sum.OwnTrips,
                disc.Sum.WeightedCents / disc.Sum.WeightedTrips / 100))
            .OrderByDescending(spot => spot.Score)];
    }

    private readonly record struct Pooled(double WeightedCents, double WeightedTrips, long Trips, long OwnTrips)
    {
        /// <summary>A trip that earned nothing still marks a place.</summary>
        public double Pull => Math.Max(WeightedCents, WeightedTrips);

        public static Pooled operator +(Pooled a, Pooled b) =>
            new(a.WeightedCents + b.WeightedCents, a.WeightedTrips + b.WeightedTrips, a.Trips + b.Trips, a.OwnTrips + b.OwnTrips);
    }
}
