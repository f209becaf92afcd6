using CsCheck;

namespace Vaiven.Tests.Support;

internal static class Seeded
{
    /// <summary>VAIVEN_TEST_ROUNDS multiplies the rounds of every property and fuzz test, for a long run.</summary>
    public static int Rounds(int usual) =>
        usual * (int.TryParse(Environment.GetEnvironmentVariable("VAIVEN_TEST_ROUNDS"), out var times) ? times : 1);

    /// <summary>Checks the same values at every run. CsCheck's own loop seeds only its first one.</summary>
    public static void Holds<T>(this Gen<T> values, int rounds, Action<T> check)
    {
        var random = new PCG(stream: 1, seed: 20130101);
        for (var round = 0; round < Rounds(rounds); round++)
        {
            var value = values.Generate(random, null, out _);
            try
            {
                check(value);
            }
            catch (Exception fault)
            {
                throw new InvalidOperationException($"Round {round} failed for: {Check.Print(value)}", fault);
            }
        }
    }

    public static Gen<string> TextOf(int mostPieces, params string[] pieces) =>
        Gen.OneOf(pieces).Array[0, mostPieces].Select(string.Concat);
}
