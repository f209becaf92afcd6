using System.Text.Json.Nodes;
using Vaiven.Analytics.Time;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Ingest;

namespace Vaiven.Client.Datasets;

/// <summary>What the console and the HTTP API both take and give for datasets and their rejects.</summary>
internal static class DatasetRequests
{
    public static readonly Parameter<string?> TimeZone = new(
        "time-zone", "IANA", "The zone of times written without an offset [default: UTC]", "a time zone", id => DatasetZone.Named(id).Id);

    public static readonly Parameter<Grid?> Grid = new(
        "grid",
        "WEST,NORTH,DLON,DLAT",
        "The grid's north-west corner and cell size in degrees [default: chosen from the first positions]",
        "a grid",
        Contracts.Geo.Grid.Parse);

    public static readonly Parameter<int?> Top = Parameter.Whole("top", "The most rows to give [default: all]");

    private static readonly Parameter<string?> Reason =
        Parameter.Text("reason", "R", "Only the rows rejected for this reason, such as duration");

    public static readonly LongList<RejectedRow> Rejects = new(
        "rejects",
        "The rows that ingest turned away, and why",
        [Reason],
        (given, dataset, stop) => dataset.RejectsAsync(given.Get(Reason)?.ToLowerInvariant(), stop))
    {
        WhyEmpty = given => $"No row has been rejected{(given.Get(Reason) is { } reason ? $" as \"{reason}\"" : "")}.",
    };

    /// <summary>Without the rows of events and clients, which name people.</summary>
    public static readonly LongList<RejectedRow> ImpersonalRejects = Rejects with
    {
        Find = (given, dataset, stop) => dataset.Rejects(given.Get(Reason)?.ToLowerInvariant(), withPersonal: false, stop),
    };

    public static Answer Dropped(string name) => Answer.Outcome(new JsonObject { ["dropped"] = name });
}
