using System.Diagnostics;
using System.Text.Json.Nodes;
using Vaiven.Analytics.Fleet;
using Vaiven.Contracts.Fleet;
using Vaiven.Contracts.Positions;
using Vaiven.LoadTests.Measuring;

namespace Vaiven.LoadTests.Fleet;

/// <summary>Simulated positions from CSV to the store and back as frames, beside a bare look-up of their nearest roads.</summary>
internal static class FleetBenchmark
{
    public const int Vehicles = 10_000;
    public const string Header = "vehicle,time,lat,lon,speed,heading";

    private const int SecondsApart = 5;

    private static readonly TimeSpan BetweenDrives = TimeSpan.FromMinutes(10);

    public static async Task<int> Run(string vaiven, string map, int rows, int runs)
    {
        using var folder = new ScratchFolder();
        var ways = await SimulatedDrives.ReadMap(map);
        var (positions, roads, csv) = (Positions(ways, rows), new RoadIndex(ways), folder["positions.csv"]);
        await File.WriteAllLinesAsync(csv, positions.Select(Line).Prepend(Header));

        Console.WriteLine($"{rows:N0} positions of {Vehicles:N0} vehicles, {Environment.ProcessorCount} cores. Positions a second:\n");
        Console.WriteLine("| Stored | Enriched | Both | Nearest road alone | Both ÷ nearest | Peak |\n|---|---|---|---|---|---|");
        for (var run = 0; run < runs; run++)
        {
            var store = folder[$"store{run}"];
            await Vaiven("ingest", "roads", map);
            var stored = await Vaiven("ingest", "positions", csv);

            // Every position is enriched, and few are printed.
            var enriched = await Vaiven("fleet", "frames", "--speeding");
            var (both, nearest) = (stored.Seconds + enriched.Seconds, SecondsForNearest(roads, positions));
            Console.WriteLine(
                $"| {rows / stored.Seconds:N0} | {rows / enriched.Seconds:N0} | {rows / both:N0} | {rows / nearest:N0} "
                + $"| {nearest / both:0.00} | {Math.Max(stored.PeakMegabytes, enriched.PeakMegabytes):N0} MB |");
            if ((long)JsonNode.Parse(stored.Output)!["accepted"]! != rows)
            {
                Console.WriteLine($"Not every position was stored: {stored.Output}");
                return 1;
            }

            Task<TimedProcess> Vaiven(params string[] command) =>
                TimedProcess.Run(vaiven, [.. command, "--data", store, "--format", "json"]);
        }
        return 0;
    }

    private static Position[] Positions(List<Way> ways, int rows) =>
    [
        .. new SimulatedDrives(ways, seed: 1).Drives(SecondsApart, withTurns: true)
            .SelectMany((drive, number) => drive.Track.Select(fix =>
                fix with { Vehicle = $"V{number % Vehicles}", Time = fix.Time + (number / Vehicles * BetweenDrives) }))
            .Take(rows)
            .OrderBy(fix => fix.Time),
    ];

    public static string Line(Position fix) => FormattableString.Invariant(
        $"{fix.Vehicle},{fix.Time.Milliseconds},{fix.Point.Lat},{fix.Point.Lon},{fix.SpeedKmh},{fix.Heading}");

    private static double SecondsForNearest(RoadIndex roads, Position[] positions)
    {
        var (elapsed, nearest) = (Stopwatch.StartNew(), new int[positions.Length]);
        Parallel.For(0, positions.Length, () => new List<NearSegment>(), (i, _, near) =>
        {
            near.Clear();
            roads.FindNear(positions[i].Point, near);
            nearest[i] = near is [] ? -1 : near.MinBy(segment => segment.Metres).Road;
            return near;
        }, _ => { });
        return elapsed.Elapsed.TotalSeconds;
    }
}
