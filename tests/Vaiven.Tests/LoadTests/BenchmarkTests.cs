using Vaiven.LoadTests.Trips;

namespace Vaiven.Tests.LoadTests;

public class BenchmarkTests
{
    [Fact]
    public async Task Benchmark_AtATinySize_RunsAndBothSidesAgree()
    {
        using var folder = new TempFolder();
        using var benchmark = new RunningProcess(
            Path.Combine(AppContext.BaseDirectory, typeof(TripBenchmark).Assembly.GetName().Name!),
            ["--program", Command.Vaiven, "--rows", "5000", "--runs", "1"],
            folder.Path);

        var outcome = await benchmark.Finish();

        Assert.True(outcome.ExitCode == 0, outcome.Output + outcome.Errors);
        Assert.Contains("Both give the same top routes.", outcome.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task FleetBenchmark_AtATinySize_StoresEveryPosition()
    {
        using var folder = new TempFolder();
        using var benchmark = new RunningProcess(
            Path.Combine(AppContext.BaseDirectory, typeof(TripBenchmark).Assembly.GetName().Name!),
            ["fleet", RealData.Path("data/roads/andorra.osm.pbf"), "--program", Command.Vaiven, "--rows", "2000", "--runs", "1"],
            folder.Path);

        var outcome = await benchmark.Finish();

        Assert.True(outcome.ExitCode == 0, outcome.Output + outcome.Errors);
    }
}
