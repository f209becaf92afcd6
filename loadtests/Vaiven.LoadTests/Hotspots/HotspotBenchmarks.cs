using System.CommandLine;
using Vaiven.LoadTests.Measuring;

namespace Vaiven.LoadTests.Hotspots;

internal static class HotspotBenchmarks
{
    public static Command Create(Func<ParseResult, string> vaiven, Option<int> rows, Option<int> runs)
    {
        Option<int> points = Whole("--points", "Pickups to fit", 100_000),
            components = Whole("--components", "Components to fit", 1000),
            iterations = Whole("--iterations", "Steps of EM on each side", 5),
            seconds = Whole("--seconds", "How long to ask in each situation", 15);
        var store = new Option<string>("--store") { Description = "Keep the generated month in this folder, or use the one that is there" };

        var mixture = new Command("mixture", "Fit a mixture beside scikit-learn, from the same start") { points, components, iterations };
        mixture.SetAction(given =>
            MixtureBenchmark.Run(given.GetValue(points), given.GetValue(components), given.GetValue(iterations), given.GetValue(runs)));

        var train = new Command("train", "Train both methods on a generated month") { store };
        train.SetAction(given => WithMonth(given, month => month.MeasureTraining(given.GetValue(runs))));

        var recommend = new Command("recommend", "Time a running silo's advice, on a generated month") { store, seconds };
        recommend.SetAction(given => WithMonth(given, month => RecommendDelay.Run(month, given.GetValue(seconds))));

        return new Command("hotspots", "Measure training and recommending") { mixture, train, recommend };

        async Task WithMonth(ParseResult given, Func<GeneratedMonth, Task> measure)
        {
            using var folder = new ScratchFolder();
            var month = new GeneratedMonth(vaiven(given), Path.GetFullPath(given.GetValue(store) ?? folder["store"]), given.GetValue(rows));
            await month.Load(folder["trips.csv"]);
            await measure(month);
        }
    }

    private static Option<int> Whole(string name, string description, int usual) =>
        new(name) { Description = description, DefaultValueFactory = _ => usual };
}
