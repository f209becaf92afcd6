using System.Text.Json.Nodes;
using Vaiven.LoadTests.Measuring;

namespace Vaiven.LoadTests.Trips;

/// <summary>Generated trips from CSV to the store, then questions from a cold process. The two sides take turns.</summary>
internal static class TripBenchmark
{
    public static async Task<int> Run(string vaiven, int rows, int runs)
    {
        using var folder = new ScratchFolder();
        var (csv, parquet, store) = (folder["trips.csv"], folder["peer.parquet"], folder["store"]);
        TripGenerator.Write(csv, rows);
        using (var written = File.OpenWrite(csv))
            written.Flush(flushToDisk: true);

        Comparison ingest = new("CSV to the store", rows), routes = new("`routes` from process start"), profit =
            new("`profit` from process start");
        for (var run = 0; run < runs; run++)
        {
            if (Directory.Exists(store))
                Directory.Delete(store, recursive: true);
            ingest.Vaiven.Add(await Vaiven("ingest", "trips", csv));
            ingest.Peer.Add(await TimedProcess.Run(Environment.ProcessPath!, "peer-ingest", csv, parquet));
            routes.Vaiven.Add(await Vaiven("routes"));
            routes.Peer.Add(await TimedProcess.Run(Environment.ProcessPath!, "peer-routes", parquet));
            profit.Vaiven.Add(await Vaiven("profit"));
        }

        var storeBytes = new DirectoryInfo(store).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
        Console.WriteLine(
            $"{rows:N0} trips ({new FileInfo(csv).Length / 1e6:N0} MB of CSV), {Environment.ProcessorCount} cores. "
            + $"The median of {runs} runs, their range, and peak memory.\n");
        Console.WriteLine(string.Join('\n', Comparison.Header, ingest, routes, profit));
        Console.WriteLine(
            $"\nOn disk: Vaiven {storeBytes / 1e6:N0} MB with its rejects, DuckDB {new FileInfo(parquet).Length / 1e6:N0} MB.");

        var report = JsonNode.Parse(ingest.Vaiven[^1].Output)!;
        var top = JsonNode.Parse(routes.Vaiven[^1].Output)!["rows"]!.AsArray().Select(row => $"{row!["from"]}>{row["to"]}:{row["trips"]}");
        var sameRows = Agree(
            "clean and distinct rows",
            $"{(long)report["accepted"]! + (long)report["duplicates"]!} {report["accepted"]}",
            DuckDbPeer.CleanAndDistinctRows(parquet));
        return Agree("top routes", string.Join(' ', top), routes.Peer[^1].Output.Trim()) && sameRows ? 0 : 1;

        Task<TimedProcess> Vaiven(params string[] command) => TimedProcess.Run(vaiven, [.. command, "--data", store, "--format", "json"]);
    }

    private static bool Agree(string what, string vaiven, string peer)
    {
        var agree = vaiven == peer && vaiven != "";
        Console.WriteLine(agree ? $"Both give the same {what}." : $"The {what} differ.\n  Vaiven: {vaiven}\n  DuckDB: {peer}");
        return agree;
    }
}
