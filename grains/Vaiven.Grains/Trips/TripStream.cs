using System.Globalization;
using System.Text;
using Vaiven.Analytics.Streams;
using Vaiven.Contracts.Trips;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Trips;

/// <summary>A trip goes to the cells where it starts and ends, and to its taxi.</summary>
internal static class TripStream
{
    public static readonly EntityKind<ICellGrain> Cells = new(
        "cell",
        (rows, row, spare) => Name(new TripRow(rows, row).From, spare),
        (rows, row, spare) => Name(new TripRow(rows, row).To, spare));

    public static readonly EntityKind<ITaxiGrain> Taxis = new("taxi", (rows, row, _) => rows.Utf8(TripColumns.Taxi, row));

    public static readonly StreamDefinition Definition = new(TripColumns.Schema, [Cells, Taxis]);

    public static string EntityOf(Place place) => Encoding.UTF8.GetString(Name(place, stackalloc byte[EntityIndex.SpareBytes]));

    public static Place PlaceOf(string entity) => new(int.Parse(entity, CultureInfo.InvariantCulture));

    private static ReadOnlySpan<byte> Name(Place place, Span<byte> spare) =>
        place.Code.TryFormat(spare, out var length, provider: CultureInfo.InvariantCulture) ? spare[..length] : [];
}
