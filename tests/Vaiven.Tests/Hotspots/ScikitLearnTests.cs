using Vaiven.LoadTests.Hotspots;

namespace Vaiven.Tests.Hotspots;

public class ScikitLearnTests
{
    [Fact]
    public async Task Mixture_FromTheSameStart_IsScikitLearns()
    {
        Installed.Require("python3-sklearn", Directory.Exists("/usr/lib/python3/dist-packages/sklearn"));

        var bench = new Vaiven.LoadTests.Measuring.Bench(Command.Vaiven, Rows: 0, Runs: 1, Seconds: 0);

        await MixtureBenchmark.Run(bench, count: 3000, components: 40, iterations: 20);

        Assert.True(bench.Board.AllAgree);
    }
}
