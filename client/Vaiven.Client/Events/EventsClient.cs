using Vaiven.Client.Connections;
using Vaiven.Client.Ingest;
using Vaiven.Contracts.Events;
using Vaiven.Contracts.Ingest;
using Vaiven.Formats.Events;
using Vaiven.Formats.Input;

namespace Vaiven.Client.Events;

/// <summary>A dataset's events: each is one client seen at one antenna.</summary>
public sealed class EventsClient
{
    private readonly IEngineConnection _engine;
    private readonly string _dataset;
    private readonly TimeProvider _time;

    internal EventsClient(IEngineConnection engine, string dataset, TimeProvider time) =>
        (_engine, _dataset, _time) = (engine, dataset, time);

    /// <summary>Cleans and stores the events of files, folders or streams, and creates the dataset if it is missing.</summary>
    public Task<IngestReport> IngestAsync(
        IEnumerable<InputFile> inputs,
        ReadOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        new StreamIngest(_engine, _dataset, EventFormat.Instance, options ?? new(), _time).Run(inputs, progress, cancellationToken);

    /// <summary>Writes the stored events in time order, and returns their number. The output is left open.</summary>
    public Task<long> ExportAsync(
        Stream output,
        ExportOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        new StreamExport(_engine, _dataset, EventColumns.Schema, EventFormat.Export)
            .Run(output, options ?? new(), progress, cancellationToken);
}
