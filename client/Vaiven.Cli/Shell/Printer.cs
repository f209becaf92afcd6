using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using Vaiven.Formats.Output;

namespace Vaiven.Cli.Shell;

/// <summary>An answer in the shapes that the output formats need. Each is made only if its format is the one asked for.</summary>
internal sealed record View(Func<JsonObject> Json, Func<TextWriter, Task> Csv, Action<TextWriter> Table)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>A geometry for each row, for an answer whose rows have a place.</summary>
    public Func<Task<IEnumerable<Geometry?>>>? Shapes { get; init; }

    public static View Of<TAnswer, TRow>(TAnswer answer, IEnumerable<TRow> rows, Action<TextWriter> table) =>
        new(() => AnswerJson.Of(answer), output => AnswerCsv.Write(output, rows.ToAsyncEnumerable()), table);

    /// <summary>What a command did: a sentence for people, and a few fields for programs.</summary>
    public static View Outcome(string sentence, JsonObject fields) =>
        new(() => fields, output => AnswerCsv.Write(output, fields), output => output.WriteLine(Messages.Printable(sentence)));
}

/// <summary>Prints answers to standard output in the format that was asked for, and their notes to standard error.</summary>
internal sealed class Printer(OutputFormat format, string command, Func<ValueTask> onceAnswered)
{
    private bool _hasPrinted;

    public OutputFormat Format => format;

    /// <summary>Refuses <c>geojson</c> before any work is done.</summary>
    public void HasNoPlaces()
    {
        if (format == OutputFormat.GeoJson)
            throw VaivenException.Invalid($"The rows of \"{command}\" have no place. Use --format table, json or csv.");
    }

    /// <summary>JSON takes one line, so each answer of a watch is a line. Tables and CSV are set apart by a blank one.</summary>
    public async Task Print(View view)
    {
        var json = format switch
        {
            OutputFormat.Json => view.Json(),
            OutputFormat.GeoJson => AnswerGeoJson.Of(view.Json(), await view.Shapes!()),
            _ => null,
        };
        await onceAnswered();
        await StandardOutput.Write(async output =>
        {
            if (json is not null)
                await output.WriteLineAsync(json.ToJsonString(AnswerJson.Settings));
            else if (_hasPrinted)
                await output.WriteLineAsync();

            if (format == OutputFormat.Csv)
                await view.Csv(output);
            else if (format == OutputFormat.Table)
                view.Table(output);
        });
        _hasPrinted = true;
        foreach (var note in view.Notes)
            Messages.Note(note);
    }
}
