using Vaiven.Client.Ingest;

namespace Vaiven.Client.Geo;

internal static class AreaRequests
{
    public static readonly IngestKind Ingest = new(Area.Table, [IngestKind.Replace], given =>
        (dataset, inputs, _, cancellation) => dataset.Areas.IngestAsync(inputs, given.Is(IngestKind.Replace), cancellation));
}
