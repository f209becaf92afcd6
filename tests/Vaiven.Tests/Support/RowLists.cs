using System.Text;
using Vaiven.Contracts.Positions;

namespace Vaiven.Tests.Support;

/// <summary>Between batches and plain lists of rows.</summary>
internal static class RowLists
{
    public static IEnumerable<Trip> Trips(this RowBatch rows) => Enumerable.Range(0, rows.Count).Select(rows.GetTrip);

    public static IEnumerable<Position> Positions(RowBatch rows) =>
        Enumerable.Range(0, rows.Count).Select(row => rows.GetPosition(row, rows.Text(PositionColumns.Vehicle, row)!));

    public static RowBatch ToBatch(IEnumerable<Position> positions)
    {
        var rows = new RowBatch(PositionColumns.Schema);
        foreach (var position in positions)
            rows.Add(position, Encoding.UTF8.GetBytes(position.Vehicle));
        return rows;
    }
}
