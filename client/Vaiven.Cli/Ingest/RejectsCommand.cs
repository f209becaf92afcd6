using Vaiven.Cli.Shell;
using Vaiven.Contracts.Ingest;
using Vaiven.Formats.Output;
using Vaiven.Silo.Embedded;

namespace Vaiven.Cli.Ingest;

internal static class RejectsCommand
{
    private const int TableRows = 50;
    private const int LongestText = 300;

    private static readonly Option<string> Reason = new("--reason")
    {
        Description = "Only the rows rejected for this reason, such as duration",
        HelpName = "R",
    };
    private static readonly Option<int?> Top =
        OptionTypes.Number("--top", $"The most rows to show [default: all, or {TableRows} in a table]");

    public static Command Create() => new VaivenCommand(
        "rejects", "Show the rows that ingest turned away, and why", "rejects --reason malformed", "rejects --format csv > rejects.csv")
    {
        Reason, Top,
    }.Runs(Run);

    private static async Task Run(Invocation run)
    {
        run.Printer.HasNoPlaces();
        var (reason, top) = (run.Get(Reason), run.Get(Top));
        var rejects = (await run.ExistingDataset(Stay.Long)).RejectsAsync(reason?.ToLowerInvariant(), run.Cancellation);

        // Asked before anything is printed, so that a missing dataset leaves no half of an answer.
        var isEmpty = !await rejects.AnyAsync(run.Cancellation);
        await StandardOutput.Write(output => run.Printer.Format switch
        {
            OutputFormat.Json => WriteJson(output, rejects.Take(top ?? int.MaxValue)),
            OutputFormat.Csv => AnswerCsv.Write(output, rejects.Take(top ?? int.MaxValue)),
            _ => WriteTable(output, rejects, top),
        });
        if (isEmpty)
            Messages.Note(reason is null ? "No row has been rejected." : $"No row has been rejected as \"{reason}\".");
    }

    private static async Task WriteJson(TextWriter output, IAsyncEnumerable<RejectedRow> rows)
    {
        await output.WriteAsync("{\"rows\":[");
        await foreach (var (index, row) in rows.Index())
            await output.WriteAsync($"{(index > 0 ? "," : "")}{AnswerJson.Of(row).ToJsonString(AnswerJson.Settings)}");
        await output.WriteLineAsync("]}");
    }

    private static async Task WriteTable(TextWriter output, IAsyncEnumerable<RejectedRow> rejects, int? top)
    {
        var rows = await rejects.Take(top ?? (TableRows + 1)).ToListAsync();
        new TextTable<RejectedRow>([.. rows.Take(top ?? TableRows)])
            .Text("File", row => Path.GetFileName(row.File))
            .Number("Line", row => row.Line, "0")
            .Text("Reason", row => row.Reason)
            .Text("Detail", row => row.Detail)
            .Text("Text", row => row.Text.Length > LongestText ? $"{row.Text[..LongestText]}…" : row.Text)
            .WriteTo(output);
        await output.FlushAsync();
        if (top is null && rows.Count > TableRows)
            Messages.Note($"These are the first {TableRows}. --top N shows more, and --format csv shows all.");
    }
}
