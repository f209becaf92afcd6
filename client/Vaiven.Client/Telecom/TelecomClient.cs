using System.Runtime.CompilerServices;
using Vaiven.Analytics.Time;
using Vaiven.Client.Connections;
using Vaiven.Client.Ingest;
using Vaiven.Contracts.Ingest;
using Vaiven.Contracts.Telecom;
using Vaiven.Formats.Input;
using Vaiven.Formats.Tables;
using Vaiven.Formats.Telecom;

namespace Vaiven.Client.Telecom;

/// <summary>An operator's tables.</summary>
public enum TelecomTable
{
    /// <summary>Where each antenna stands.</summary>
    Antennas = 0,

    /// <summary>Each client's age, gender, nationality, civil status and socioeconomic level.</summary>
    Clients = 1,

    /// <summary>Named polygons: rows of corners, GeoJSON or a shapefile.</summary>
    Cities = 2,
}

/// <summary>Where a dataset's clients live and work, when its antennas are busy, and who uses them.</summary>
public sealed class TelecomClient
{
    private const int TrainingAttempts = 3;

    private readonly IEngineConnection _engine;
    private readonly string _dataset;

    internal TelecomClient(IEngineConnection engine, string dataset) => (_engine, _dataset) = (engine, dataset);

    /// <summary>Loads a table. A row replaces the stored one with the same key, and every answer, of the past too, follows.</summary>
    /// <param name="table">Which one.</param>
    /// <param name="inputs">Files, folders or streams.</param>
    /// <param name="replace">Replaces the whole table in one step. If a file fails, nothing is changed.</param>
    /// <param name="options">Help for a layout of antennas or clients that cannot be told from its content.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Task<IngestReport> IngestAsync(
        TelecomTable table,
        IEnumerable<InputFile> inputs,
        bool replace = false,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        var ingest = new TableIngest(_engine, _dataset, NameOf(table), replace);
        if (table == TelecomTable.Cities)
            return ingest.Run(inputs, part => CityFile.Read(part, cancellationToken), cancellationToken);

        var (layout, decode) = table == TelecomTable.Antennas ? TelecomTableFormats.Antennas() : TelecomTableFormats.Clients();
        ColumnMap.Check(layout, options ??= new ReadOptions());
        return ingest.Run(inputs, part => TableFile.Read(part, layout, decode, options, cancellationToken), cancellationToken);
    }

    /// <summary>Learns home and work, and replaces the model in one step. If it fails or is cancelled, the old one stays in use.</summary>
    public async Task<TelecomModel> TrainAsync(
        TelecomTrainingOptions? options = null, IProgress<WorkProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new TelecomTrainingOptions();
        if (options is not { K: >= TelecomTrainingOptions.FewestClusters and <= TelecomTrainingOptions.MostClusters, MinEvents: >= 1 })
            throw VaivenException.Invalid($"--k is from 2 to {TelecomTrainingOptions.MostClusters}, and --min-events from 1.");

        var dataset = await _engine.Catalog(catalog => catalog.Get(_dataset), cancellationToken);
        var scope = new EventScope(dataset, DatasetZone.Named(dataset.TimeZone).Window(options.From, options.To));
        var partitions = await _engine.Dataset(_dataset, grain => grain.Partitions(StreamNames.Events, scope.Window), cancellationToken);
        if (partitions is [])
        {
            throw new VaivenException(
                FailureKind.Conflict,
                "There are no events to train on. \"vaiven ingest events FILE\" loads some, and \"vaiven status\" shows their times.");
        }

        for (var attempt = 1; attempt <= TrainingAttempts; attempt++)
        {
            var run = new TrainingRun(_engine, scope, partitions.Sum(partition => partition.Rows), options, progress);
            if (await run.Fit(cancellationToken) is not { } model)
                continue;

            // From here on it cannot be called off, so the caller always learns which model is in use.
            cancellationToken.ThrowIfCancellationRequested();
            return await _engine.Call(grains => Models(grains).Publish(dataset.Key, model), CancellationToken.None);
        }

        throw new VaivenException(
            FailureKind.Unavailable, $"Silos came or went during {TrainingAttempts} trainings in a row. Train again.");
    }

    /// <summary>The stored model.</summary>
    public Task<TelecomModel> ModelAsync(CancellationToken cancellationToken = default) =>
        Ask(telecom => telecom.TelecomModel(), cancellationToken);

    /// <summary>The pairs with enough events, by client and then antenna. They are fetched as they are read.</summary>
    public IAsyncEnumerable<PairRow> PairsAsync(PairQuestion? question = null, CancellationToken cancellationToken = default) =>
        Pairs(question ?? new PairQuestion(), pageRows: 100_000, cancellationToken);

    /// <summary>The antennas with their labels and loads, busiest first.</summary>
    public Task<AntennaList> AntennasAsync(AntennaQuestion? question = null, CancellationToken cancellationToken = default) =>
        Ask(telecom => telecom.TelecomAntennas(question ?? new AntennaQuestion()), cancellationToken);

    /// <summary>The antennas' events in each period.</summary>
    public Task<AntennaUsage> UsageAsync(UsagePeriod by, AntennaQuestion? question = null, CancellationToken cancellationToken = default) =>
        Ask(telecom => telecom.TelecomUsage(by, question ?? new AntennaQuestion()), cancellationToken);

    /// <summary>The clients and events of each segment, in the segments' order.</summary>
    public Task<GroupReport<SegmentRow>> SegmentsAsync(SegmentQuestion question, CancellationToken cancellationToken = default) =>
        Ask(telecom => telecom.TelecomSegments(question), cancellationToken);

    /// <summary>The clients who go from each home to each workplace, most first.</summary>
    public Task<GroupReport<FlowRow>> FlowsAsync(FlowQuestion? question = null, CancellationToken cancellationToken = default) =>
        Ask(telecom => telecom.TelecomFlows(question ?? new FlowQuestion()), cancellationToken);

    internal static string NameOf(TelecomTable table) => table switch
    {
        TelecomTable.Antennas => TelecomTables.Antennas,
        TelecomTable.Clients => TelecomTables.Clients,
        TelecomTable.Cities => TelecomTables.Cities,
        _ => throw new ArgumentOutOfRangeException(nameof(table)),
    };

    internal async IAsyncEnumerable<PairRow> Pairs(
        PairQuestion question, int pageRows, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (var page = new PairPage([], HasMore: true); page.HasMore;)
        {
            var last = page.Rows.LastOrDefault();
            page = await Ask(telecom => telecom.TelecomPairs(question, last, pageRows), cancellation);
            foreach (var row in page.Rows)
                yield return row;
        }
    }

    internal Task<TelecomPulse> Pulse(CancellationToken cancellation) => _engine.Call(grains => Models(grains).Pulse(), cancellation);

    private ITelecomModelGrain Models(IGrainFactory grains) => grains.GetGrain<ITelecomModelGrain>(_dataset);

    private Task<T> Ask<T>(Func<ITelecomQueryGrain, Task<T>> ask, CancellationToken cancellation) =>
        _engine.Call(grains => ask(grains.GetGrain<ITelecomQueryGrain>(_dataset)), cancellation);
}
