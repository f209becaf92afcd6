namespace Vaiven.LoadTests.Measuring;

/// <summary>Repeated measurements of one thing.</summary>
internal sealed class Spread(IEnumerable<double> values)
{
    private readonly double[] _sorted = [.. values.Order()];

    public int Count => _sorted.Length;

    public double Median => At(0.5);

    public double Worst => _sorted[^1];

    public double At(double share) => _sorted[Math.Min(Count - 1, (int)(share * Count))];

    public string Show(string format, string unit) =>
        $"{Median.ToString(format, null)}{unit} ({_sorted[0].ToString(format, null)}–{Worst.ToString(format, null)})";
}
