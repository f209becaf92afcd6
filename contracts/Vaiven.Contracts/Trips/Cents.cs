namespace Vaiven.Contracts.Trips;

/// <summary>Money, in hundredths of the currency's unit.</summary>
[GenerateSerializer, Immutable, Alias("Cents")]
internal readonly record struct Cents([property: Id(0)] long Value)
{
    public double Units => Value / 100.0;

    public static Cents operator +(Cents a, Cents b) => new(a.Value + b.Value);
}
