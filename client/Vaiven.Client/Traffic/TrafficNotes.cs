namespace Vaiven.Client.Traffic;

/// <summary>What a reader must be told of some days. There is no note if there is no such day.</summary>
internal static class TrafficNotes
{
    private const int MostDates = 5;

    public static string[] NoMoves(List<DateOnly> dates) => dates is [] ? [] :
    [
        $"There are positions but no graph on {Listed(dates)}. A move needs two positions of a vehicle in different cells, "
            + "within 10 minutes and 200 km/h, and it must pass --box and --min-step.",
    ];

    public static string[] NotConverged(List<DateOnly> dates) => dates is [] ? [] :
    [
        $"The measure did not converge on {Listed(dates)}, so the scores are estimates. "
            + "A larger --cell gives a better connected graph, which settles sooner.",
    ];

    private static string Listed(List<DateOnly> dates) =>
        string.Join(", ", dates.Take(MostDates).Select(date => $"{date:O}"))
            + (dates.Count > MostDates ? $" and {dates.Count - MostDates} more" : "");
}
