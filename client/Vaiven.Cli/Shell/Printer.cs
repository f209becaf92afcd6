using Vaiven.Client.Requests;
using Vaiven.Formats.Output;

namespace Vaiven.Cli.Shell;

/// <summary>An answer, with the way to show it to people.</summary>
internal sealed record View(Answer Answer, Action<TextWriter> Table)
{
    /// <summary>What a command did: a sentence for people, and a few fields for programs.</summary>
    public static View Outcome(string sentence, Answer fields) => new(fields, output => output.WriteLine(Messages.Printable(sentence)));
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
            OutputFormat.Json => view.Answer.Json(),
            OutputFormat.GeoJson => await view.Answer.GeoJson(),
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
                await view.Answer.Csv(output);
            else if (format == OutputFormat.Table)
                view.Table(output);
        });
        _hasPrinted = true;
        foreach (var note in view.Answer.Notes)
            Messages.Note(note);
    }
}
