using Vaiven.Analytics.Geo;
using Vaiven.Analytics.Streams;
using Vaiven.Contracts.Ingest;
using Vaiven.Contracts.Telecom;
using Vaiven.Grains.Streams;
using Vaiven.Grains.Telemetry;
using Vaiven.Storage;
using Vaiven.Storage.Datasets;

namespace Vaiven.Grains.Datasets;

[GrainType("dataset"), StatelessWorker(1), Reentrant]
internal sealed class DatasetGrain(
    Store store, TableCache<AreaIndex> areaCache, IEnumerable<StreamDefinition> streams, TimeProvider time) : Grain, IDatasetGrain
{
    private const int ClockStepSeconds = 10;

    private readonly Dictionary<string, CommitQueue<RejectedRow[]>> _rejects = [];

    private string Name => this.GetPrimaryKeyString();

    public async Task<string> Revision()
    {
        var dataset = await store.Datasets.Get(Name);
        var totals = await Task.WhenAll(streams.Select(stream => store.Partitions.Totals(new StreamKey(dataset.Key, stream.Schema.Name))));

        // An answer about live rows can change with the clock alone, as when a vehicle falls silent.
        var now = time.GetUtcNow();
        var clock = totals.Any(stream => stream.Span?.To >= UnixTime.From(now - Live.For)) ? now.ToUnixTimeSeconds() / ClockStepSeconds : 0;
        return FormattableString.Invariant(
            $"{dataset.Key.Id}/{totals.Sum(stream => stream.Rows)}/{await store.Tables.Changes(Name)}/{clock}");
    }

    public async Task<PartitionSummary[]> Partitions(string stream, TimeWindow window) =>
        [.. await store.Partitions.Overlapping(new StreamKey((await store.Datasets.Get(Name)).Key, stream), window)];

    public Task<bool[]> PutAreas(Area[] areas, bool replace) =>
        store.Tables.Put(Name, Area.Table, [.. areas.Select(AreaRows.Encode)], replace);

    public Task<bool[]> PutRows(string table, StoredRow[] rows, bool replace) => store.Tables.Put(Name, table, rows, replace);

    public async Task<PlaceShape?[]> Shapes(Place[] places, bool areQuarters)
    {
        var dataset = await store.Datasets.Get(Name);
        var areas = await areaCache.Of(dataset.Key);
        return await Task.Run(() => places.Select(place => areas.ShapeOf(place, dataset.Grid, areQuarters)).ToArray());
    }

    public async Task AddRejects(string kind, RejectedRow[] rows)
    {
        if (!_rejects.TryGetValue(kind, out var queue))
            _rejects[kind] = queue = new CommitQueue<RejectedRow[]>(Store);
        EngineMetrics.Rejected(kind, await queue.Add(rows, rows.Length));

        async Task<(int[], Task)> Store(RejectedRow[][] batches)
        {
            var arePersonal = kind is StreamNames.Events or TelecomTables.Clients;
            await store.Rejects.Add(Name, batches.SelectMany(batch => batch), arePersonal);
            return (Array.ConvertAll(batches, batch => batch.Length), Task.CompletedTask);
        }
    }

    public async Task<RejectedRow[]> Rejects(string? reason, RejectedRow? after, int count, bool withPersonal) =>
        [.. await store.Rejects.After((await store.Datasets.Get(Name)).Key.Name, reason, after, count, withPersonal)];

    public async Task<(string Reason, long Rows)[]> RejectReasons() =>
        [.. await store.Rejects.Reasons((await store.Datasets.Get(Name)).Key.Name)];
}
