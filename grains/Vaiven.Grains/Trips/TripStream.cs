using System.Globalization;
using Vaiven.Contracts.Trips;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Trips;

/// <summary>A trip goes to the cells where it starts and ends, and to its taxi.</summary>
internal static class TripStream
{
    public static readonly EntityKind<ICellGrain> Cells = new("cell", (rows, row) =>
        (CellOf(rows.Number(TripColumns.FromPlace, row)), CellOf(rows.Number(TripColumns.ToPlace, row))));

    public static readonly EntityKind<ITaxiGrain> Taxis = new("taxi", (rows, row) => (rows.Text(TripColumns.Taxi, row), null));

    public static readonly StreamDefinition Definition = new(TripColumns.Schema, [Cells, Taxis]);

    public static string EntityOf(Place place) => place.Code.ToString(CultureInfo.InvariantCulture);

    public static Place PlaceOf(string entity) => new(int.Parse(entity, CultureInfo.InvariantCulture));

    private static string CellOf(long quarter) => EntityOf(new Place((int)quarter).Whole);
}
