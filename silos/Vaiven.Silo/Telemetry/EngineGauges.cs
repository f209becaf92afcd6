namespace Vaiven.Silo.Telemetry;

/// <summary>The state of the engine. Only the grains are this silo's own; the rest is the same on every silo.</summary>
internal static class EngineGauges
{
    private static readonly Gauge Silos = new("vaiven.silos", "{silo}", "Active silos");
    private static readonly Gauge Grains = new("vaiven.grains", "{grain}", "Active grains on this silo");
    private static readonly Gauge StoredRows = new("vaiven.stored.rows", "{row}", "Stored rows, of all datasets");
    private static readonly Gauge StoredBytes = new("vaiven.stored", "By", "The size of the database and of the history");
    private static readonly Gauge JournalRows = new("vaiven.journal.rows", "{row}", "Rows that wait to be merged into Parquet");
    private static readonly Gauge Lag = new("vaiven.data.lag", "s", "How far a dataset's newest row is behind the real clock");

    private static readonly Gauge Waiting = new("vaiven.outbox.messages", "{message}", "Messages that wait for a dataset's receivers");
    private static readonly Gauge Waited = new("vaiven.outbox.age", "s", "How long the oldest of them has waited");

    private static readonly (string Name, Func<DatasetInfo, long> Rows, Func<DatasetInfo, Period?> Span)[] Streams =
    [
        (StreamNames.Trips, dataset => dataset.Trips, dataset => dataset.Spans.Trips),
        (StreamNames.Positions, dataset => dataset.Positions, dataset => dataset.Spans.Positions),
        (StreamNames.Events, dataset => dataset.Events, dataset => dataset.Spans.Events),
    ];

    public static void Add(GaugeBoard board, string? siloAddress)
    {
        board.Add([Silos, Grains, StoredRows, Lag], async (client, cancellation) =>
        {
            var (status, now) = (await client.StatusAsync(cancellation), TimeProvider.System.GetUtcNow());
            return
            [
                Silos.Reads(status.Silos.Count(silo => silo.State == "active")),
                .. status.Silos.Where(silo => siloAddress is null || silo.Address == siloAddress)
                    .SelectMany(silo => silo.Grains).Select(kind => Grains.Reads(kind.Value, ("type", kind.Key))),
                .. Streams.Select(stream => StoredRows.Reads(status.Datasets.Sum(stream.Rows), ("stream", stream.Name))),
                .. Streams.SelectMany(stream => GaugeBoard.Newest(status.Datasets, stream.Span).Select(dataset =>
                    Lag.Reads((now - stream.Span(dataset)!.To).TotalSeconds, ("dataset", dataset.Name), ("stream", stream.Name)))),
            ];
        });

        board.Add([StoredBytes, JournalRows], async (client, cancellation) => await client.Usage(cancellation) is var usage
            ?
            [
                StoredBytes.Reads(usage.DatabaseBytes, ("part", "database")),
                StoredBytes.Reads(usage.HistoryBytes, ("part", "history")),
                JournalRows.Reads(usage.JournalRows),
            ]
            : []);

        board.AddForEachDataset(
            dataset => dataset.Spans.Positions,
            async (dataset, cancellation) => (await dataset.Feeds.Backlogs(cancellation)).Where(backlog => backlog.Subject is not null),
            (Waiting, backlogs => backlogs.Sum(backlog => backlog.Messages)),
            (Waited, backlogs => (UnixTime.From(TimeProvider.System.GetUtcNow()) - backlogs.Min(each => each.Since))?.TotalSeconds ?? 0));
    }
}
