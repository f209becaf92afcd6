using Vaiven.Client;
using Vaiven.LoadTests.Cluster;
using Vaiven.LoadTests.Measuring;
using Vaiven.LoadTests.Trips;

namespace Vaiven.LoadTests.Growth;

/// <summary>
/// The same live load and questions on clusters of several sizes, with how the work is shared and what it costs.
/// The silos share this machine's cores, so it shows costs and not speed.
/// </summary>
internal static class ScalingStudy
{
    private const int Questions = 50;

    public static async Task Run(Bench bench, int[] sizes, int shards)
    {
        var feed = new TripFeed(Math.Max(2, bench.Rows / 10 / TripFeed.RowsEach));
        await using var postgres = await PostgresServer.Create();
        var (shares, costs, answers) = (new List<string>(), new List<string>(), new HashSet<string>());
        foreach (var size in sizes)
        {
            using var folder = new ScratchFolder();
            using var cluster = new LocalCluster(bench.Vaiven, await postgres.NewDatabase(), folder.Path);
            var silos = await cluster.AddSilos(size, "--shards", $"{shards}");
            await using var client = await VaivenClient.ConnectToClusterAsync(cluster.Connection);
            var (dataset, half) = (client.Dataset(), feed.Messages.Length / 2);

            await Send(0, half);
            var load = await During(() => Send(half, feed.Messages.Length));
            answers.Add(
                DuckDbQuestions.Show(await dataset.Trips.RoutesAsync()) + DuckDbQuestions.Show(await dataset.Trips.ProfitAsync()));
            var routes = await During(() => Pacing.FlatOut(0, Questions, senders: 1, _ => dataset.Trips.RoutesAsync()));
            var profit = await During(() => Pacing.FlatOut(0, Questions, senders: 1, _ => dataset.Trips.ProfitAsync()));

            var grains = (await client.StatusAsync()).Silos.Select(silo => (double)silo.Grains.Values.Sum());
            shares.Add(
                $"| {size} | {Shares(load.Select(silo => silo.Rows))} | {Shares(grains)} | {Shares(load.Select(silo => silo.CpuSeconds))} |");
            costs.AddRange(
                Cost($"{size} | 1,000 trips", load, feed.Messages.Length - half),
                Cost($"{size} | Routes now", routes, Questions),
                Cost($"{size} | Profit now", profit, Questions));

            Task Send(int from, int to) => Pacing.FlatOut(from, to, LiveIngest.UsualSenders, message => feed.Send(message, dataset));

            async Task<SiloCounters[]> During(Func<Task> work)
            {
                var before = await Task.WhenAll(silos.Select(SiloCounters.Of));
                await work();
                return [.. (await Task.WhenAll(silos.Select(SiloCounters.Of))).Zip(before, (now, then) => now - then)];
            }
        }

        Console.WriteLine(
            $"| Silos | Each one's share of rows | Of grains | Of processor time |\n|---|---|---|---|\n{string.Join('\n', shares)}\n");
        Console.WriteLine("| Silos | For each | Processor time | Commits | Grain calls | Messages between silos | Their bytes |");
        Console.WriteLine($"|---|---|---|---|---|---|---|\n{string.Join('\n', costs)}\n");
        bench.Board.Check(answers.Count == 1, "Every cluster gives the same answers.", "The clusters' answers differ.");
    }

    private static string Shares(IEnumerable<double> amounts) =>
        string.Join(", ", amounts.OrderDescending().Select(amount => $"{amount / amounts.Sum():0%}"));

    private static string Cost(string title, SiloCounters[] silos, int count) =>
        $"| {title} | {1000 * silos.Sum(silo => silo.CpuSeconds) / count:0.0} ms | {silos.Sum(silo => silo.Commits) / count:0.0} "
        + $"| {silos.Sum(silo => silo.Calls) / count:N0} | {silos.Sum(silo => silo.Messages) / count:N0} "
        + $"| {silos.Sum(silo => silo.Bytes) / count:N0} |";
}
