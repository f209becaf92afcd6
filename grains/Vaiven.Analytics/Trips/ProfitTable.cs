using Vaiven.Contracts.Trips;

namespace Vaiven.Analytics.Trips;

internal sealed record RankedPlace(Place Place, Ratio Profit, Ratio Earnings, long Trips, Ratio EmptyTaxis, UnixTime Newest);

/// <summary>Profit by place over weighted dates. A single moment is one date of weight 1.</summary>
internal sealed class ProfitTable(TripRules rules)
{
    private const int CentsPerUnit = 100;

    private readonly Dictionary<Place, Totals> _places = [];
    private long _weightOfDates;

    /// <summary>How many trips ended in the half hours that were added.</summary>
    public long Ended { get; private set; }

    public long EndedWithoutTaxi { get; private set; }

    /// <summary>How many places had a counted trip, whether or not they rank.</summary>
    public int PlacesWithTrips => _places.Values.Count(totals => totals.Trips > 0);

    public void AddDate(int weight, IReadOnlyCollection<EarningsTally> earnings, IReadOnlyDictionary<Place, int> emptyTaxis)
    {
        var ended = earnings.Sum(tally => tally.Ended);
        if (ended == 0)
            return;
        Ended += ended;
        EndedWithoutTaxi += earnings.Sum(tally => tally.EndedWithoutTaxi);
        _weightOfDates += weight;

        foreach (var part in earnings.SelectMany(tally => tally.Places))
        {
            var totals = At(part.Place);
            totals.Trips += part.Trips;
            totals.WeightedTrips += weight * part.Trips;
            totals.WeightedCents += (Int128)weight * part.Sum.Value;
            totals.Newest = UnixTime.Max(totals.Newest, part.Newest);
            totals.Each.AddRange(part.Each.Select(cents => cents.Value));
        }
        foreach (var (place, taxis) in emptyTaxis)
            At(place).WeightedEmptyTaxis += (long)weight * taxis;
    }

    public RankedPlace[] Top(int count, int minTrips) =>
    [
        .. _places
            .Where(place => place.Value.Trips >= Math.Max(1, minTrips) && (rules != TripRules.Debs || place.Value.WeightedEmptyTaxis > 0))
            .Select(place => Rank(place.Key, place.Value))
            .OrderByDescending(place => place.Profit, Comparer<Ratio>.Create(Ratio.Compare))
            .ThenByDescending(place => place.Newest)
            .ThenBy(place => place.Place)
            .Take(count),
    ];

    private static Ratio Median(List<long> cents)
    {
        cents.Sort();
        return new Ratio(cents[(cents.Count - 1) / 2] + cents[cents.Count / 2], 2 * CentsPerUnit);
    }

    private RankedPlace Rank(Place place, Totals totals)
    {
        var empty = new Ratio(totals.WeightedEmptyTaxis, _weightOfDates);
        var (earnings, sharedBy) = rules == TripRules.Debs
            ? (Median(totals.Each), empty)
            : (new Ratio(
                totals.WeightedCents, totals.WeightedTrips * CentsPerUnit), empty with { Numerator = empty.Numerator + empty.Denominator });
        return new RankedPlace(place, earnings / sharedBy, earnings, totals.Trips, empty, totals.Newest);
    }

    private Totals At(Place place) => _places.TryGetValue(place, out var totals) ? totals : _places[place] = new Totals();

    private sealed class Totals
    {
        public long Trips { get; set; }

        public long WeightedTrips { get; set; }

        public Int128 WeightedCents { get; set; }

        public long WeightedEmptyTaxis { get; set; }

        public UnixTime Newest { get; set; } = UnixTime.DistantPast;

        public List<long> Each { get; } = [];
    }
}
