using Vaiven.Contracts.Trips;

namespace Vaiven.Analytics.Trips;

/// <summary>One taxi's day so far.</summary>
internal sealed record TaxiDay(long Trips, Cents Earnings, double? OccupiedShare)
{
    public static TaxiState StateAt(UnixTime at, LastTrip? last) => last switch
    {
        null => TaxiState.Unknown,
        { Dropoff: var dropoff } when dropoff > at => TaxiState.Occupied,
        { Dropoff: var dropoff } when dropoff >= at - TripMoment.HalfHour => TaxiState.Empty,
        _ => TaxiState.NotSeen,
    };

    public static Ride[] Tally(IEnumerable<TripRow> trips, string taxi, TimeWindow today) =>
    [
        .. trips
            .Where(trip => trip.Taxi == taxi && today.Contains(trip.Dropoff))
            .Select(trip => new Ride(new TimeWindow(trip.Pickup, trip.Dropoff).Intersect(today), trip.Earnings)),
    ];

    public static TaxiDay Of(IEnumerable<Ride[]> partials)
    {
        Ride[] rides = [.. partials.SelectMany(partial => partial).OrderBy(ride => ride.Time.From)];
        if (rides.Length == 0)
            return new TaxiDay(0, default, null);

        // Trips that overlap count their common time once.
        var (occupied, end) = (TimeSpan.Zero, rides[0].Time.From);
        foreach (var (time, _) in rides)
        {
            occupied += UnixTime.Max(time.To, end) - UnixTime.Max(time.From, end);
            end = UnixTime.Max(time.To, end);
        }
        var onDuty = end - rides[0].Time.From;
        return new TaxiDay(
            rides.Length, new Cents(rides.Sum(ride => ride.Earnings.Value)), onDuty > TimeSpan.Zero ? occupied / onDuty : null);
    }
}
