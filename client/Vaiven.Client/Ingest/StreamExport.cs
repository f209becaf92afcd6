using System.Runtime.CompilerServices;
using Vaiven.Analytics.Time;
using Vaiven.Client.Connections;
using Vaiven.Formats.Output;

namespace Vaiven.Client.Ingest;

/// <summary>Which rows to export, and how.</summary>
public sealed record ExportOptions
{
    /// <summary>The format of the file.</summary>
    public ExportFormat Format { get; init; }

    /// <summary>The earliest time of a row, which for a trip is its drop-off.</summary>
    public Moment? From { get; init; }

    /// <summary>The latest time of a row, itself included.</summary>
    public Moment? To { get; init; }
}

/// <summary>Writes any stream's rows in time order, fetching a slice of a day at a time.</summary>
internal sealed class StreamExport(IEngineConnection engine, string datasetName, StreamSchema schema, IReadOnlyList<ExportColumn> columns)
{
    private const int SliceRows = 150_000;

    private long _written;

    public async Task<long> Run(Stream output, ExportOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var zone = DatasetZone.Named((await engine.Catalog(catalog => catalog.Get(datasetName), cancellation)).TimeZone);
        var window = zone.Window(options.From, options.To);
        var partitions = await engine.Dataset(datasetName, dataset => dataset.Partitions(schema.Name, window), cancellation);
        await ExportWriter.Write(output, options.Format, columns, zone, Slices(partitions, window, progress, cancellation));
        return _written;
    }

    private async IAsyncEnumerable<RowBatch> Slices(
        PartitionSummary[] partitions,
        TimeWindow window,
        IProgress<WorkProgress>? progress,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        var expected = partitions.Sum(partition => partition.Rows);
        foreach (var day in partitions.GroupBy(partition => partition.Key.Day))
        {
            var span = day.Select(partition => partition.Span).Aggregate((a, b) => a.Union(b));
            var step = TimeSpan.FromMilliseconds(
                ((span.To.Milliseconds - span.From.Milliseconds) / ((day.Sum(partition => partition.Rows) / SliceRows) + 1)) + 1);
            var wanted = span.Intersect(window);
            for (var start = wanted.From; start <= wanted.To; start += step)
            {
                var scan = new RowScan(new TimeWindow(start, (start + step).JustBefore).Intersect(wanted));
                var shards = await Task.WhenAll(day.Select(
                    partition => engine.Call(grains => partition.Key.Grain(grains).Scan(scan, partition.Version), cancellation)));
                var rows = RowBatch.Concat(schema, shards).InOrder();
                if (rows.Count > 0)
                    yield return rows;
                _written += rows.Count;
                progress?.Report(new WorkProgress(_written, Math.Min(1, (double)_written / expected)));
            }
        }
    }
}
