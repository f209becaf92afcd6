using System.Numerics;

namespace Vaiven.Analytics.Trips;

/// <summary>An exact quotient with a positive denominator, so that equal profits tie whatever sums they came from.</summary>
internal readonly record struct Ratio(Int128 Numerator, Int128 Denominator)
{
    public double Value => (double)Numerator / (double)Denominator;

    public static Ratio operator /(Ratio a, Ratio b) => new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    public static int Compare(Ratio a, Ratio b)
    {
        // A double is off by under 1e-15 of its size, so a wider gap settles the order without big integers.
        var (x, y) = (a.Value, b.Value);
        return Math.Abs(x - y) > 1e-12 * Math.Abs(x)
            ? x.CompareTo(y)
            : ((BigInteger)a.Numerator * b.Denominator).CompareTo((BigInteger)b.Numerator * a.Denominator);
    }
}
