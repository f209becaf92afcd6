using Vaiven.Cli.Shell;
using Vaiven.Contracts.Ingest;
using Vaiven.Formats.Input;
using Vaiven.Silo.Embedded;

namespace Vaiven.Cli.Ingest;

internal static class IngestCommand
{
    private static readonly Argument<string> Kind =
        new Argument<string>("KIND") { Description = "What the files hold" }.AcceptOnlyFromAmong(StreamNames.Trips, Area.Table);
    private static readonly Argument<string[]> Files = new("FILE")
    {
        Description = "Files, folders, or - for standard input",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<string> Columns = new("--columns")
    {
        Description = "The field in each column, by position; - skips a column",
        HelpName = "A,B,-,C",
    };
    private static readonly Option<string[]> Map = new("--map")
    {
        Description = "The header of a field's column; may be repeated",
        HelpName = "FIELD=HEADER",
    };
    private static readonly Option<bool> FromFileName = new("--vehicle-from-file-name") { Description = "Take the taxi's id from each file's name" };
    private static readonly Option<bool> Replace = new("--replace") { Description = "Replace the whole table (areas)" };

    private static readonly Option<DateOrder?> Order = OptionTypes.Of<DateOrder>(
        "--date-order",
        "dmy|mdy",
        "How to read 01/02/2013 when the file cannot tell",
        "dmy or mdy",
        text => text.ToLowerInvariant() switch { "dmy" => DateOrder.DayFirst, "mdy" => DateOrder.MonthFirst, _ => null });

    public static Command Create() => new VaivenCommand(
        "ingest",
        "Load files: clean their rows, and store each once",
        "ingest trips yellow_tripdata_2016-03.csv",
        "ingest trips downloads/ --dataset nyc",
        "ingest trips rides.csv --map pickup_datetime=Began --map fare=Price",
        "ingest areas taxi_zones.shp")
    {
        Kind, Files, Columns, Map, Order, FromFileName, Replace,
    }.Runs(Run);

    public static View Show(IngestReport report)
    {
        (string Outcome, long Rows)[] lines =
        [
            ("read", report.Read), ("accepted", report.Accepted), ("duplicates", report.Duplicates), ("rejected", report.Rejected),
            .. report.Reasons.Select(reason => ($"  {reason.Key}", reason.Value)),
        ];
        var view = View.Of(
            report,
            [report],
            new TextTable<(string Outcome, long Rows)>(lines).Text("Outcome", line => line.Outcome).Number("Rows", line => line.Rows).WriteTo);
        return view with { Notes = report.Notes };
    }

    private static async Task Run(Invocation run)
    {
        run.Printer.HasNoPlaces();
        var (kind, name, options) = (run.Get(Kind), run.DatasetName, ReadOptionsOf(run));
        InputFile[] inputs = [.. run.Get(Files).Select(Input)];
        if (kind == StreamNames.Trips && run.Get(Replace))
            throw VaivenException.Invalid("--replace is for tables such as areas. To start a stream again, drop its dataset.");

        var dataset = (await run.Connect(Stay.Long)).Dataset(name);
        var report = kind == Area.Table
            ? await dataset.Areas.IngestAsync(inputs, run.Get(Replace), run.Cancellation)
            : await ProgressBar.Show("Loading", progress => dataset.Trips.IngestAsync(inputs, options, progress, run.Cancellation));

        if (report.Read > 0 || report.Errors.Count == 0 || run.Printer.Format != OutputFormat.Table)
            await run.Printer.Print(Show(report));
        if (report.Rejected > 0 && run.Printer.Format == OutputFormat.Table)
            Messages.Note("\"vaiven rejects\" shows the rejected rows.");
        foreach (var error in report.Errors)
            Messages.Error(error);
        run.ExitCode = report.Errors.Count > 0 ? CommandLine.Failed : CommandLine.Done;
    }

    private static InputFile Input(string path) => path switch
    {
        "-" => InputFile.FromStream("standard input", Console.OpenStandardInput()),
        "" => throw VaivenException.Invalid("A file's name is empty."),
        ['-', ..] when !Path.Exists(path) => throw VaivenException.Invalid($"Unknown option {path}."),
        _ => InputFile.FromPath(path),
    };

    private static ReadOptions ReadOptionsOf(Invocation run)
    {
        var map = new Dictionary<string, string>();
        foreach (var pair in run.Get(Map) ?? [])
        {
            if (pair.Split('=', 2) is not [{ Length: > 0 } field, { Length: > 0 } header])
                throw VaivenException.Invalid($"--map takes FIELD=HEADER, not \"{pair}\".");
            map[field] = header;
        }
        return new ReadOptions
        {
            Columns = run.Get(Columns)?.Split(',') ?? [],
            Map = map,
            DateOrder = run.Get(Order) ?? DateOrder.Automatic,
            VehicleFromFileName = run.Get(FromFileName),
        };
    }
}
