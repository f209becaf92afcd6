using Vaiven.Analytics.Time;
using Vaiven.Contracts.Traffic;

namespace Vaiven.Analytics.Traffic;

/// <summary>Cuts positions into the days of a dataset's zone, which need not be those of its partitions.</summary>
internal static class LocalDays
{
    public static TimeWindow WindowOf(DateOnly date, DatasetZone zone) =>
        new(zone.At(date, TimeOnly.MinValue), zone.Resolve(Moment.EndOf(date)));

    /// <summary>For the rows of one partition, which span a few dates at most.</summary>
    public static TrafficDay[] Count(RowBatch rows, DatasetZone zone)
    {
        if (rows.Count == 0)
            return [];
        var (span, days) = (rows.Span, new List<TrafficDay>());
        for (var date = zone.DateOf(span.From).AddDays(-1); date <= zone.DateOf(span.To).AddDays(1); date = date.AddDays(1))
        {
            var (window, count) = (WindowOf(date, zone), 0);
            foreach (var time in rows.Numbers(StreamSchema.TimeColumn))
                count += window.Contains(new UnixTime(time)) ? 1 : 0;
            if (count > 0)
                days.Add(new TrafficDay(date, window, count));
        }
        return [.. days];
    }

    /// <summary>By date, and cut to the range that was counted.</summary>
    public static TrafficDay[] Merge(IEnumerable<TrafficDay[]> counts, TimeWindow range) =>
    [
        .. from day in counts.SelectMany(days => days)
           group day by day.Date into parts
           orderby parts.Key
           select new TrafficDay(parts.Key, parts.First().Window.Intersect(range), parts.Sum(part => part.Positions)),
    ];
}
