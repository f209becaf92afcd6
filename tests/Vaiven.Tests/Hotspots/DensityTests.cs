using CsCheck;
using Vaiven.Analytics.Hotspots.Density;
using Vaiven.Contracts.Hotspots;

namespace Vaiven.Tests.Hotspots;

public class DensityTests
{
    [Fact]
    public void Discs_AreEachTheBestOfAllPoints_AndCoverEveryDotOnce() =>
        Gen.Select(Gen.Int[-25, 25], Gen.Int[-25, 25], Gen.Int[1, 900]).Array[1, 60].Holds(15, given =>
        {
            var dots = Array.ConvertAll(given, dot => new WeightedDot(dot.Item1, dot.Item2, dot.Item3));
            var left = Enumerable.Range(0, dots.Length).ToHashSet();
            var lattice = Enumerable.Range(-25, 51).ToList();

            foreach (var (middle, covered) in new GreedyCover(dots).Discs())
            {
                var (x, y) = GreedyCover.Snap(middle);
                Assert.Equal(lattice.SelectMany(_ => lattice, Gain).Max(), Gain(x, y), 0.01);
                Assert.Equal(left.Where(dot => 20 * double.Hypot(dots[dot].X - x, dots[dot].Y - y) <= 150).Order(), covered.Order());
                left.ExceptWith(covered);
            }
            Assert.Empty(left);

            double Gain(int x, int y) => left.Sum(dot => (double)dots[dot].Weight * GreedyCover.Share(dots[dot].X - x, dots[dot].Y - y));
        });

    [Fact]
    public void Find_WithOneMistypedFare_DoesNotRankItFirst()
    {
        var dots = DensityHotspots.Dots([Town.Pickup(2000, 0, cents: 99_999_900), .. Enumerable.Repeat(Town.Pickup(0, 0), 20)], Town.Plane);

        Assert.Equal([20, 1], DensityHotspots.Find([(dots, 1)], hours: 1, Town.Plane, most: 10).Select(spot => spot.Trips));
    }

    [Fact]
    public void Find_WhereNothingWasEarned_GoesByTrips()
    {
        var dots = DensityHotspots.Dots([Town.Pickup(0, 0, cents: 0), .. Enumerable.Repeat(Town.Pickup(900, 0, cents: 0), 2)], Town.Plane);

        var hotspots = DensityHotspots.Find([(dots, 1)], hours: 1, Town.Plane, most: 10);

        Assert.Equal([(0, 2, 0), (0, 1, 0)], hotspots.Select(spot => (spot.Score, spot.Trips, spot.MeanEarnings)));
    }

    [Fact]
    public void SimilarSlots_StartWithTheSlot_AndEndOnceThereAreEnoughTrips()
    {
        var monday = Slot.Of(DayOfWeek.Monday, 0);

        Assert.Equal(["Monday 00:00"], Pool(trips: 60_000));
        Assert.Equal(["Monday 00:00", "Monday 01:00"], Pool(trips: 30_000));
        Assert.Contains("Sunday 23:00", Pool(trips: 7000));
        Assert.Equal(Slot.Count, Pool(trips: 1).Count());

        IEnumerable<string> Pool(int trips) =>
            SimilarSlots.To(monday, Slot.All.Select(slot => new SlotHours(slot, [], trips, Weeks: 1))).Select(like => $"{like.Slot.Slot}");
    }
}
