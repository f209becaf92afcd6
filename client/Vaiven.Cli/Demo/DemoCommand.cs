using System.Text.Json.Nodes;
using Vaiven.Cli.Fleet;
using Vaiven.Cli.Hotspots;
using Vaiven.Cli.Serving;
using Vaiven.Cli.Shell;
using Vaiven.Cli.Telecom;
using Vaiven.Cli.Traffic;
using Vaiven.Cli.Trips;
using Vaiven.Client;
using Vaiven.Client.Datasets;
using Vaiven.Client.Requests;
using Vaiven.Silo.Embedded;

namespace Vaiven.Cli.Demo;

internal static class DemoCommand
{
    private const string DatasetName = "demo";

    private static readonly TimeSpan FeedEvery = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan CityTimePerFeed = TimeSpan.FromSeconds(30);

    private static readonly Option<bool> Serve = new("--serve") { Description = "Keep serving afterwards, and feed the city live rows" };

    public static Command Create() =>
        new VaivenCommand("demo", "Load a made-up city and show what Vaiven answers; needs no files", "demo", "demo --serve")
        {
            Serve, ServeOptions.Http, ServeOptions.MapStyle,
        }.Runs(Run);

    private static async Task Run(Invocation run)
    {
        if (run.Printer.Format is OutputFormat.Csv or OutputFormat.GeoJson)
            throw VaivenException.Invalid("The demo prints several answers. Use --format table or json.");

        if (run.Get(Serve) && run.Cluster is null)
            await ServeCommand.ServeFolder(run, [], (client, sayReady) => Show(run, client, sayReady));
        else
            await Show(run, await run.Connect(Stay.Long), () => ServeCommand.SayReady($"feeding {run.Place}"));
    }

    private static async Task Show(Invocation run, VaivenClient client, Func<Task> sayReady)
    {
        var city = new DemoCity();
        Messages.Note(
            $"Loading a week of {DemoCity.Taxis} taxis in a made-up city into dataset \"{DatasetName}\". All of this data is synthetic.");
        await client.CreateDatasetAsync(DatasetName, city.Zone.Id, city.Grid, run.Cancellation);
        var dataset = client.Dataset(DatasetName);
        await dataset.Areas.IngestAsync([city.Districts()], cancellationToken: run.Cancellation);
        var report = await ProgressBar.Show(
            "Loading", async progress => await dataset.Trips.IngestAsync([await city.Trips(city.Week)], null, progress, run.Cancellation));
        Messages.Note($"{report.Accepted:N0} trips stored, and {report.Duplicates:N0} were there already.");
        await DemoHotspots.Train(dataset, run.Cancellation);

        var fleet = new DemoFleet(city);
        foreach (var (table, file) in fleet.Tables())
            await dataset.Fleet.IngestAsync(table, [file], cancellationToken: run.Cancellation);
        await dataset.Positions.IngestAsync([fleet.Positions(fleet.Evening)], cancellationToken: run.Cancellation);

        var telecom = new DemoTelecom(city);
        await telecom.Load(dataset, run.Cancellation);

        await PrintAnswers(run, dataset);
        if (run.Get(Serve))
            await run.UntilStopped(() => Feed(run, dataset, city, fleet, telecom, sayReady));
    }

    private static async Task PrintAnswers(Invocation run, DatasetClient dataset)
    {
        (string Family, QuestionCommand Command, string Arguments)[] questions =
        [
            ("", TripCommands.Routes(), "--top 5"),
            ("", TripCommands.Profit(), "--top 5 --min-trips 3"),
            ("", TripCommands.Routes(), "--top 5 --month 5 --weekday friday --time 08:30"),
            ("", HotspotCommands.Recommend(), DemoHotspots.Driver),
            ("fleet ", FleetCommands.Vehicles(), "--top 5"),
            ("fleet ", FleetCommands.Alerts(), "--top 5 --from 2025-05-09T18:20"),
            ("traffic ", TrafficCommands.Centrality(), "--top 5 --measure betweenness --cutoff 0 --cell 0.001"),
            ("traffic ", TrafficCommands.Now(), "--top 5"),
            ("telecom ", TelecomCommands.Antennas(), "--top 5"),
            ("telecom ", TelecomCommands.Flows(), "--top 5 --by city"),
        ];
        var answers = new List<(string Command, View View)>();
        foreach (var (family, command, arguments) in questions)
            answers.Add(($"{family}{command.Name} {arguments}", await command.Answer(arguments, dataset, run.Cancellation)));

        var suffix = $" --dataset {DatasetName}{Repeated(CommonOptions.Data, run.Get(CommonOptions.Data))}"
            + Repeated(CommonOptions.Cluster, run.Has(CommonOptions.Cluster) ? run.Cluster!.WithoutPasswords : null)
            + Repeated(CommonOptions.Tls, run.Get(CommonOptions.Tls));
        var rows = answers.Select(
            answer => new JsonObject { ["command"] = $"vaiven {answer.Command}{suffix}", ["answer"] = answer.View.Answer.Json() });
        await run.Printer.Print(new View(Answer.Outcome(
            new JsonObject { ["synthetic"] = true, ["rows"] = new JsonArray([.. rows]) }), output =>
        {
            output.WriteLine("A made-up city: every trip, vehicle, person and place name below is synthetic.");
            foreach (var (command, view) in answers)
            {
                output.WriteLine($"\n$ vaiven {Messages.Printable(command + suffix)}");
                view.Table(output);
            }
        }));
    }

    private static string Repeated(Option option, string? value) => value is null ? "" : $" {option.Name} {Quoted(value)}";

    private static string Quoted(string path) =>
        path.All(character => char.IsAsciiLetterOrDigit(character) || character is '/' or '.' or '-' or '_')
            ? path
            : $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static async Task Feed(
        Invocation run, DatasetClient dataset, DemoCity city, DemoFleet fleet, DemoTelecom telecom, Func<Task> sayReady)
    {
        var now = UnixTime.From((await dataset.Trips.RoutesAsync(cancellationToken: run.Cancellation)).At!.Value);
        await sayReady();
        Messages.Note($"The city runs at {CityTimePerFeed / FeedEvery} times real speed.");
        Messages.Note($"Open the silo's address for its map, or in another terminal: vaiven routes --watch --dataset {DatasetName}");
        using var timer = new PeriodicTimer(FeedEvery, TimeProvider.System);
        while (await timer.WaitForNextTickAsync(run.Cancellation))
        {
            var window = new TimeWindow(now.JustAfter, now += CityTimePerFeed);
            await dataset.Trips.IngestAsync([await city.Trips(window)], cancellationToken: run.Cancellation);
            await dataset.Positions.IngestAsync([fleet.Positions(window)], cancellationToken: run.Cancellation);
            await dataset.Events.IngestAsync([telecom.Events(window)], cancellationToken: run.Cancellation);
        }
    }
}
