using Vaiven.Analytics.Telecom;
using Vaiven.Analytics.Time;
using Vaiven.Contracts.Telecom;
using static System.FormattableString;

namespace Vaiven.Grains.Telecom;

/// <summary>What an answer says beside its rows, or instead of them.</summary>
internal static class TelecomNotes
{
    public const string NoModel = "No model of home and work has been trained. Run \"vaiven telecom train\".";

    public static string NoFlows(StoredModel model) =>
        $"No client has both a home and a workplace. A pair needs {model.MinEvents} events to be either.";

    public static string NoEvents(TimeWindow? span, DatasetZone zone) => span is { } stored
        ? $"No event matches. Ids are matched exactly, and the data covers {zone.Describe(stored.From)} to {zone.Describe(stored.To)}."
        : "The dataset holds no events yet. Load some with \"vaiven ingest events FILE\".";

    /// <summary>Where the events and the antennas' table disagree.</summary>
    public static IEnumerable<string> Mismatches(AntennaTally[] heard, AntennaMap map, EventScope scope)
    {
        var unknown = heard.Count(antenna => map.PointOf(antenna.Antenna) is null);
        if (unknown > 0)
            yield return Invariant($"Antennas whose place is unknown: {unknown:N0}. \"vaiven ingest antennas FILE\" adds them.");
        if (map.Points.Keys.Count(antenna => map.IsIn(scope, antenna)) - (heard.Length - unknown) is > 0 and var silent)
            yield return Invariant($"Antennas of the table that have no event, and so no row: {silent:N0}.");
    }
}
