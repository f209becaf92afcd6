using System.CommandLine;
using Vaiven.LoadTests.Trips;

var program = new Option<FileInfo>("--program") { Description = "The published vaiven" };
var rows = new Option<int>("--rows") { Description = "Trips to generate", DefaultValueFactory = _ => 10_000_000, Recursive = true };
var runs = new Option<int>("--runs") { Description = "Times to run each side", DefaultValueFactory = _ => 3 };
var csv = new Argument<string>("CSV");
var parquet = new Argument<string>("PARQUET");

var generate = new Command("generate", "Write the generated trips, and measure nothing") { csv };
generate.SetAction(given => TripGenerator.Write(given.GetRequiredValue(csv), given.GetValue(rows)));

// The peer runs in a process of its own, so that both sides are timed from process start.
var peerIngest = new Command("peer-ingest") { csv, parquet };
peerIngest.SetAction(given => DuckDbPeer.Ingest(given.GetRequiredValue(csv), given.GetRequiredValue(parquet)));
var peerRoutes = new Command("peer-routes") { parquet };
peerRoutes.SetAction(given => Console.WriteLine(DuckDbPeer.TopRoutes(given.GetRequiredValue(parquet))));
peerIngest.Hidden = peerRoutes.Hidden = true;

var root = new RootCommand(
    "Loads generated trips with Vaiven and with DuckDB, checks that they agree, and prints the ratios") { program, rows, runs, generate, peerIngest, peerRoutes };
root.SetAction(given => TripBenchmark.Run(given.GetValue(program)?.FullName ?? "vaiven", given.GetValue(rows), given.GetValue(runs)));
return await root.Parse(args).InvokeAsync();
