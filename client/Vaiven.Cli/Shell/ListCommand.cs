using Vaiven.Client.Datasets;
using Vaiven.Client.Requests;
using Vaiven.Silo.Embedded;

namespace Vaiven.Cli.Shell;

/// <summary>A long list as a command. A table is printed in pages, since it must know its rows to set its widths.</summary>
internal static class ListCommand
{
    private const int RowsPerPage = 500;

    /// <summary>With a glimpse, a table stops after that many rows unless <c>--top</c> is given.</summary>
    public static Command Of<TRow>(
        LongList<TRow> list, Func<IReadOnlyList<TRow>, TextTable<TRow>> table, int? glimpse, params string[] examples) =>
        new VaivenCommand(list.Name.Split(' ')[^1], list.Summary, examples) { list.Parameters }.Runs(async run =>
        {
            if (list.Shape is null)
                run.Printer.HasNoPlaces();
            await using var found = list.Rows(run.Given, await run.ExistingDataset(Stay.Long), run.Cancellation).GetAsyncEnumerator();

            // The first is asked for before anything is printed, so that a missing dataset leaves no half of an answer.
            var hasMore = await found.MoveNextAsync();
            var most = run.Printer.Format == OutputFormat.Table && !run.Given.Has(DatasetRequests.Top) ? glimpse : null;
            var note = hasMore ? null : list.WhyEmpty(run.Given);
            await StandardOutput.Write(output => run.Printer.Format switch
            {
                OutputFormat.Json => list.Write(output, AnswerFormat.Json, Rows()),
                OutputFormat.Csv => list.Write(output, AnswerFormat.Csv, Rows()),
                OutputFormat.GeoJson => list.Write(output, AnswerFormat.GeoJson, Rows()),
                _ => WritePages(output, Rows(), table),
            });
            if ((hasMore ? $"These are the first {most}. --top N shows more, and --format csv shows all." : note) is { } remark)
                Messages.Note(remark);

            async IAsyncEnumerable<TRow> Rows()
            {
                for (var count = 0L; hasMore && count != most; count++, hasMore = await found.MoveNextAsync())
                    yield return found.Current;
            }
        });

    private static async Task WritePages<TRow>(
        TextWriter output, IAsyncEnumerable<TRow> rows, Func<IReadOnlyList<TRow>, TextTable<TRow>> table)
    {
        await foreach (var page in rows.Chunk(RowsPerPage))
            table(page).WriteTo(output);
    }
}
