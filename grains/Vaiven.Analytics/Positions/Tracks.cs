using System.Runtime.InteropServices;
using Vaiven.Analytics.Geo;
using Vaiven.Contracts.Positions;

namespace Vaiven.Analytics.Positions;

/// <summary>A track is one vehicle's positions in their order.</summary>
internal static class Tracks
{
    /// <summary>Positions further apart than this are not neighbours, so a window needs only this much around it.</summary>
    public static readonly TimeSpan LongestGap = TimeSpan.FromHours(1);

    private const double FastestMetresPerSecond = 300 / 3.6;

    /// <summary>By vehicle.</summary>
    public static List<Position[]> Of(RowBatch rows) =>
    [
        .. RowsByVehicle(rows).OrderBy(track => track.Key, StringComparer.Ordinal)
            .Select(track => track.Value.Select(row => rows.GetPosition(row, track.Key)).Order().ToArray()),
    ];

    /// <summary>The last few rows of each vehicle.</summary>
    public static RowBatch Ends(RowBatch rows, int count) => rows.Select(
    [
        .. RowsByVehicle(rows).SelectMany(track =>
            track.Value
                .OrderByDescending(row => rows.GetPosition(row, track.Key))
                .DistinctBy(row => rows.GetPosition(row, track.Key))
                .Take(count)),
    ]);

    public static bool IsJump(Position[] track, int at) =>
        at > 0 && at + 1 < track.Length && IsTooFast(track[at - 1], track[at]) && IsTooFast(track[at], track[at + 1]);

    private static bool IsTooFast(in Position from, in Position to) =>
        to.Time - from.Time <= LongestGap
            && Earth.Metres(from.Point, to.Point) > (to.Time - from.Time).TotalSeconds * FastestMetresPerSecond;

    private static Dictionary<string, List<int>> RowsByVehicle(RowBatch rows)
    {
        var byVehicle = new Dictionary<string, List<int>>();
        for (var row = 0; row < rows.Count; row++)
            (CollectionsMarshal.GetValueRefOrAddDefault(byVehicle, rows.Text(PositionColumns.Vehicle, row)!, out _) ??= []).Add(row);
        return byVehicle;
    }
}
