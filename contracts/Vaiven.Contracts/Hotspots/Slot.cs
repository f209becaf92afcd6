namespace Vaiven.Contracts.Hotspots;

/// <summary>One hour of the week on the dataset's clocks, counted from Monday's first.</summary>
[GenerateSerializer, Immutable, Alias("Slot")]
internal readonly record struct Slot([property: Id(0)] int Index)
{
    public const int HoursPerDay = 24;
    public const int Count = 7 * HoursPerDay;

    public static IEnumerable<Slot> All => Enumerable.Range(0, Count).Select(index => new Slot(index));

    public DayOfWeek Weekday => (DayOfWeek)(((Index / HoursPerDay) + 1) % 7);

    public int Hour => Index % HoursPerDay;

    public static Slot Of(DayOfWeek weekday, int hour) => new((((int)weekday + 6) % 7 * HoursPerDay) + hour);

    public static Slot Of(DateTimeOffset local) => Of(local.DayOfWeek, local.Hour);

    /// <summary>The shorter way round the week.</summary>
    public int HoursFrom(Slot other) => Math.Min(Math.Abs(Index - other.Index), Count - Math.Abs(Index - other.Index));

    public override string ToString() => FormattableString.Invariant($"{Weekday} {Hour:00}:00");
}
