using Vaiven.LoadTests.Hotspots;

namespace Vaiven.Tests.Hotspots;

public class ScikitLearnTests
{
    [Fact]
    public async Task Mixture_FromTheSameStart_IsScikitLearns()
    {
        Installed.Require("python3-sklearn", Directory.Exists("/usr/lib/python3/dist-packages/sklearn"));

        Assert.Equal(0, await MixtureBenchmark.Run(count: 3000, components: 40, iterations: 20, runs: 1));
    }
}
