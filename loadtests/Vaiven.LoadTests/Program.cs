using System.CommandLine;
using Vaiven.LoadTests.Faults;
using Vaiven.LoadTests.Fleet;
using Vaiven.LoadTests.Hotspots;
using Vaiven.LoadTests.Telecom;
using Vaiven.LoadTests.Traffic;
using Vaiven.LoadTests.Trips;

var program = new Option<FileInfo>("--program") { Description = "The published vaiven", Recursive = true };
var rows = new Option<int>("--rows") { Description = "Rows to generate", DefaultValueFactory = _ => 10_000_000, Recursive = true };
var runs = new Option<int>("--runs") { Description = "Times to run each side", DefaultValueFactory = _ => 3, Recursive = true };
var csv = new Argument<string>("CSV");
var parquet = new Argument<string>("PARQUET");

var generate = new Command("generate", "Write the generated trips, and measure nothing") { csv };
generate.SetAction(given => TripGenerator.Write(given.GetRequiredValue(csv), given.GetValue(rows)));

var count = new Option<int>("--count") { Description = "Faults to inflict", DefaultValueFactory = _ => 50 };
var seed = new Option<int>("--seed") { Description = "Decides their order, victims and timing", DefaultValueFactory = _ => 1 };
var faults = new Command("faults", "Inflict faults on a cluster under load, and check what it stored") { count, seed };
faults.SetAction(given => FaultRun.Run(Vaiven(given), given.GetValue(count), given.GetValue(seed)));

var map = new Argument<string>("MAP") { Description = "An OpenStreetMap file" };
var matching = new Command("matching", "Drive simulated vehicles over a map, and count the positions that get the right limit") { map };
matching.SetAction(given => MatchingStudy.Run(given.GetRequiredValue(map)));
var fleet = new Command("fleet", "Store and enrich the positions of 10,000 simulated vehicles on a map") { map };
fleet.SetAction(given => FleetBenchmark.Run(Vaiven(given), given.GetRequiredValue(map), given.GetValue(rows), given.GetValue(runs)));

var rate = new Option<int>("--rate") { Description = "Positions a second", DefaultValueFactory = _ => 2000 };
var seconds = new Option<int>("--seconds") { Description = "How long to send them", DefaultValueFactory = _ => 60 };
var alerts = new Command("alerts", "Time the way from a posted position to its alert at a webhook, under load") { map, rate, seconds };
alerts.SetAction(given => AlertDelay.Run(Vaiven(given), given.GetRequiredValue(map), given.GetValue(rate), given.GetValue(seconds)));

var day = new Argument<string>("FILE") { Description = "One day's positions" };
var measure = new Option<string>("--measure").AcceptOnlyFromAmong("pagerank", "eigenvector", "betweenness");
var traffic = new Command("traffic", "Measure a day's graph beside igraph, check that both agree, and print the ratios") { day, measure };
traffic.SetAction(given => TrafficBenchmark.Run(given.GetRequiredValue(day), given.GetValue(measure), given.GetValue(runs)));

// The peer runs in a process of its own, so that both sides are timed from process start.
var peerIngest = new Command("peer-ingest") { csv, parquet };
peerIngest.SetAction(given => DuckDbPeer.Ingest(given.GetRequiredValue(csv), given.GetRequiredValue(parquet)));
var peerRoutes = new Command("peer-routes") { parquet };
peerRoutes.SetAction(given => Console.WriteLine(DuckDbPeer.TopRoutes(given.GetRequiredValue(parquet))));
peerIngest.Hidden = peerRoutes.Hidden = true;

var root = new RootCommand("Loads generated trips with Vaiven and with DuckDB, checks that they agree, and prints the ratios")
{
    program, rows, runs, generate, faults, matching, fleet, alerts, traffic, peerIngest, peerRoutes,
    HotspotBenchmarks.Create(Vaiven, rows, runs),
    TelecomBenchmark.Create(Vaiven, runs),
    TrafficHistory.Command(Vaiven),
};
root.SetAction(given => TripBenchmark.Run(Vaiven(given), given.GetValue(rows), given.GetValue(runs)));
return await root.Parse(args).InvokeAsync();

string Vaiven(ParseResult given) => given.GetValue(program)?.FullName ?? "vaiven";
