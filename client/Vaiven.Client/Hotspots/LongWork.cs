using Vaiven.Client.Datasets;
using Vaiven.Client.Ingest;
using Vaiven.Client.Requests;

namespace Vaiven.Client.Hotspots;

internal delegate Task<TAnswer> Work<TAnswer>(DatasetClient dataset, IProgress<WorkProgress>? progress, CancellationToken cancellation);

/// <summary>A request that may take minutes. Unlike a question, it tells its progress, and stops when its caller leaves.</summary>
internal sealed record LongWork<TAnswer>(string Name, string Summary, params Parameter[] Parameters)
{
    /// <summary>Refuses arguments that do not go together, before anything is done.</summary>
    public required Func<Arguments, Work<TAnswer>> Read { get; init; }

    public required Func<TAnswer, Answer> Present { get; init; }
}
