using Vaiven.Cli.Shell;
using Vaiven.Client.Datasets;
using Vaiven.Contracts.Ingest;
using Vaiven.Formats.Output;
using Vaiven.Silo.Embedded;

namespace Vaiven.Cli.Ingest;

internal static class RejectsCommand
{
    private const int TableRows = 50;
    private const int LongestText = 300;

    public static Command Create() => new VaivenCommand(
        "rejects", "Show the rows that ingest turned away, and why", "rejects --reason malformed", "rejects --format csv > rejects.csv")
    {
        DatasetRequests.Reason, DatasetRequests.Top,
    }.Runs(Run);

    private static async Task Run(Invocation run)
    {
        run.Printer.HasNoPlaces();
        var rejects = DatasetRequests.Rejects(await run.ExistingDataset(Stay.Long), run.Given, run.Cancellation);

        // Asked before anything is printed, so that a missing dataset leaves no half of an answer.
        var isEmpty = !await rejects.AnyAsync(run.Cancellation);
        await StandardOutput.Write(output => run.Printer.Format switch
        {
            OutputFormat.Json => AnswerJson.Write(output, rejects),
            OutputFormat.Csv => AnswerCsv.Write(output, rejects),
            _ => WriteTable(output, rejects, run.Given.Get(DatasetRequests.Top)),
        });
        if (isEmpty)
            Messages.Note($"No row has been rejected{(run.Given.Get(DatasetRequests.Reason) is { } reason ? $" as \"{reason}\"" : "")}.");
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
