using Vaiven.Client.Connections;
using Vaiven.Client.Ingest;
using Vaiven.Contracts.Ingest;
using Vaiven.Contracts.Positions;
using Vaiven.Formats.Input;
using Vaiven.Formats.Positions;

namespace Vaiven.Client.Positions;

/// <summary>A dataset's positions of vehicles.</summary>
public sealed class PositionsClient
{
    private readonly IEngineConnection _engine;
    private readonly string _dataset;
    private readonly TimeProvider _time;

    internal PositionsClient(IEngineConnection engine, string dataset, TimeProvider time) =>
        (_engine, _dataset, _time) = (engine, dataset, time);

    /// <summary>Cleans and stores the positions of files, folders or streams, and creates the dataset if it is missing.</summary>
    public Task<IngestReport> IngestAsync(
        IEnumerable<InputFile> inputs,
        ReadOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        new StreamIngest(_engine, _dataset, PositionFormat.Instance, options ?? new ReadOptions(), _time)
            .Run(inputs, progress, cancellationToken);

    /// <summary>Writes the stored positions in time order, and returns their number. The output is left open.</summary>
    public Task<long> ExportAsync(
        Stream output,
        ExportOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        new StreamExport(_engine, _dataset, PositionColumns.Schema, PositionFormat.Export)
            .Run(output, options ?? new ExportOptions(), progress, cancellationToken);
}
