using Vaiven.Analytics.Fleet;
using Vaiven.Analytics.Positions;
using Vaiven.Contracts.Positions;

namespace Vaiven.Grains.Fleet;

/// <summary>How many positions each vehicle has in a window, by UTC day.</summary>
[GenerateSerializer, Immutable, Alias("PositionCountScan")]
internal sealed record PositionCountScan([property: Id(0)] TimeWindow Window, [property: Id(1)] string? Vehicle)
    : Scan<(string Vehicle, int Day, int Rows)[]>
{
    public override RowFilter Filter => new(Window) { Numbers = [], Owners = Vehicle is null ? null : new HashSet<string> { Vehicle } };

    public override (string Vehicle, int Day, int Rows)[] Over(RowBatch rows) =>
    [
        .. Enumerable.Range(0, rows.Count).CountBy(row => (Vehicle: rows.Text(PositionColumns.Vehicle, row)!, rows.Time(row).Day))
            .Select(count => (count.Key.Vehicle, count.Key.Day, count.Value)),
    ];
}

[GenerateSerializer, Immutable, Alias("TrackScan")]
internal sealed record TrackScan([property: Id(0)] TimeWindow Window, [property: Id(1)] string[] Vehicles) : Scan<RowBatch>
{
    public override RowFilter Filter => new(Window) { Owners = Vehicles.ToHashSet() };

    public override RowBatch Over(RowBatch rows) => rows;
}

/// <summary>The last few positions of each vehicle.</summary>
[GenerateSerializer, Immutable, Alias("TrackEnds")]
internal sealed record TrackEnds : Digest
{
    public override RowBatch Over(RowBatch rows) => Tracks.Ends(rows, Enrichment.PositionsForNewest);
}
