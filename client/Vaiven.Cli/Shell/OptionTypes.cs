using System.Globalization;
using System.Text;
using Vaiven.Formats.Input;
using Vaiven.Formats.Tables;

namespace Vaiven.Cli.Shell;

/// <summary>Options whose values are checked as they are parsed, so that a bad one is wrong usage and says what it takes.</summary>
internal static class OptionTypes
{
    public static Option<T?> Of<T>(string name, string helpName, string description, string takes, Func<string, T?> parse)
        where T : struct => new(name)
        {
            Description = description,
            HelpName = helpName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var value = parse(result.Tokens[0].Value);
                if (value is null)
                    result.AddError($"{name} takes {takes}, not \"{result.Tokens[0].Value}\".");
                return value;
            },
        };

    public static Option<T?> Choice<T>(string name, string description, bool isRecursive = false)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(value => value.ToString().ToLowerInvariant(), StringComparer.OrdinalIgnoreCase);
        var option = Of<T>(
            name,
            string.Join('|', choices.Keys),
            description,
            $"one of {string.Join(", ", choices.Keys)}",
            text => choices.TryGetValue(text, out var value) ? value : null);
        option.Recursive = isRecursive;
        return option;
    }

    public static Option<int?> Number(string name, string description, int least = 1, int most = int.MaxValue) => Of<int>(
        name,
        "N",
        description,
        most == int.MaxValue ? $"a whole number from {least}" : $"a whole number from {least} to {most}",
        text => int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most ? value : null);

    /// <summary>A date alone is its first instant or, as the end of a range, its last.</summary>
    public static Option<Moment?> Time(string name, string description, bool isEnd = false) =>
        Of<Moment>(name, "TIME", description, "a date or time such as 2013-01-01 or 2013-01-01T00:30:00, with an offset or without", text =>
        {
            if (TimeText.Parse(
                Encoding.UTF8.GetBytes(text.Trim()), DateOrder.Automatic, out var time) is not (TimeReading.Plain or TimeReading.Ordered))
                return null;
            var isDate = time.Kind == MomentKind.WallClock && time.Milliseconds % UnixTime.MillisecondsPerDay == 0
                && !text.Contains(':', StringComparison.Ordinal);
            return isEnd && isDate ? time with { Kind = MomentKind.EndOfDay } : time;
        });

    /// <summary>The number, from 0, of the only name that starts with the text.</summary>
    public static int? NameAmong(IEnumerable<string> names, string text) =>
        names
            .Index()
            .Where(name => text.Length >= 3 && name.Item.StartsWith(text, StringComparison.OrdinalIgnoreCase))
            .ToArray() is [var only]
            ? only.Index
            : null;
}
