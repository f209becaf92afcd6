using Vaiven.Client.Connections;
using Vaiven.Client.Ingest;
using Vaiven.Client.Requests;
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

    internal PositionsClient(
        IEngineConnection engine, string dataset, TimeProvider time) => (_engine, _dataset, _time) = (engine, dataset, time);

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

/// <summary>What the console and the HTTP API both offer for positions.</summary>
internal static class PositionRequests
{
    private static readonly Parameter<SpeedUnit?> Unit = new(
        "speed-unit", "km/h|mph|knots|m/s", "The unit of speeds that name none [default: km/h]", "km/h, mph, knots or m/s", text =>
            PositionFields.UnitNamed(Formats.Tables.TableLayout.Fold(text)));

    public static readonly IngestKind Ingest = new(StreamNames.Positions, [.. IngestKind.Layout, Unit], given =>
        (dataset, inputs, progress, cancellation) => dataset.Positions.IngestAsync(
            inputs, IngestKind.LayoutOf(given) with { SpeedUnit = given.Get(Unit) ?? default }, progress, cancellation));

    public static readonly ExportKind Export = new(StreamNames.Positions, dataset => dataset.Positions.ExportAsync);
}
