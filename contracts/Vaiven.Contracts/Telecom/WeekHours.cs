namespace Vaiven.Contracts.Telecom;

/// <summary>The local hours of a week, counted from Monday's first.</summary>
internal static class WeekHours
{
    public const int PerDay = 24;
    public const int Count = 7 * PerDay;

    public static int Of(DateTimeOffset local) => (((int)local.DayOfWeek + 6) % 7 * PerDay) + local.Hour;

    public static DayOfWeek WeekdayOf(int hour) => (DayOfWeek)(((hour / PerDay) + 1) % 7);

    /// <summary>Monday to Friday, from 09:00 to 18:00.</summary>
    public static bool IsWorking(int hour) => hour / PerDay < 5 && hour % PerDay is >= 9 and < 18;
}
