using Vaiven.Cli.Shell;
using Vaiven.Client.Datasets;
using Vaiven.Contracts.Ingest;

namespace Vaiven.Cli.Ingest;

internal static class RejectsCommand
{
    private const int LongestText = 300;

    public static Command Create() =>
        ListCommand.Of(DatasetRequests.Rejects, Table, glimpse: 50, "rejects --reason malformed", "rejects --format csv > rejects.csv");

    private static TextTable<RejectedRow> Table(IReadOnlyList<RejectedRow> rows) => new TextTable<RejectedRow>(rows)
        .Text("File", row => Path.GetFileName(row.File))
        .Number("Line", row => row.Line, "0")
        .Text("Reason", row => row.Reason)
        .Text("Detail", row => row.Detail)
        .Text("Text", row => row.Text.Length > LongestText ? $"{row.Text[..LongestText]}…" : row.Text);
}
