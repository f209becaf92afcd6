using System.Globalization;
using Spectre.Console;

namespace Vaiven.Cli.Shell;

/// <summary>A table for people. Every cell is shown as plain text, whatever markup or control characters it holds.</summary>
internal sealed class TextTable<TRow>(IReadOnlyList<TRow> rows)
{
    private readonly List<(string Heading, bool IsNumber, Func<TRow, string?> Cell)> _columns = [];

    public TextTable<TRow> Text(string heading, Func<TRow, string?> cell) => Add(heading, false, cell);

    public TextTable<TRow> Number(string heading, Func<TRow, double?> value, string format = "N0") =>
        Add(heading, true, row => value(row)?.ToString(format, CultureInfo.InvariantCulture));

    /// <summary>A column that no row has a value for is left out.</summary>
    public void WriteTo(TextWriter output)
    {
        if (rows.Count == 0)
            return;
        var columns = _columns.FindAll(column => rows.Any(row => column.Cell(row) is not null));
        var table = new Table().Border(TableBorder.Rounded);
        foreach (var (heading, isNumber, _) in columns)
            table.AddColumn(new TableColumn(new Text(heading)) { Alignment = isNumber ? Justify.Right : Justify.Left, NoWrap = isNumber });
        foreach (var row in rows)
            table.AddRow(columns.Select(column => new Text(Messages.Printable(column.Cell(row) ?? ""))));

        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Out = new AnsiConsoleOutput(output),
        });

        // Only a terminal has an edge to wrap at.
        console.Profile.Width = Console.IsOutputRedirected || Console.WindowWidth < 20 ? 10_000 : Console.WindowWidth;
        console.Profile.Capabilities.Unicode = true;
        console.Write(table);
    }

    private TextTable<TRow> Add(string heading, bool isNumber, Func<TRow, string?> cell)
    {
        _columns.Add((heading, isNumber, cell));
        return this;
    }
}

internal static class Shown
{
    public static string? Time(DateTimeOffset? time) => time?.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);
}
