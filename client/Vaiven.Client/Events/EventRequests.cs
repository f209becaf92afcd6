using Vaiven.Client.Ingest;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Access;
using Vaiven.Formats.Events;

namespace Vaiven.Client.Events;

/// <summary>What the console and the HTTP API both offer for events.</summary>
internal static class EventRequests
{
    private static readonly Parameter<bool?> RestorePm =
        Parameter.Flag("restore-pm", "Repair events on a 12-hour clock with no AM or PM, where each antenna's day is in time order");

    public static readonly StreamKind Ingest = new(
        EventFormat.Instance,
        [.. IngestKind.ColumnNames, IngestKind.Order, RestorePm],
        given => IngestKind.LayoutOf(given) with { RestorePm = given.Is(RestorePm) })
    {
        UsualName = "telephoneEvents",
        ForWholeFiles = [RestorePm],
    };

    // The rows say where each client has been.
    public static readonly ExportKind Export = new(StreamNames.Events, dataset => dataset.Events.ExportAsync) { Role = Role.Admin };
}
