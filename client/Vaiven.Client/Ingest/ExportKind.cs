using Vaiven.Client.Datasets;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Access;
using Vaiven.Formats.Output;

namespace Vaiven.Client.Ingest;

internal delegate Task<long> Export(
    Stream output, ExportOptions? options, IProgress<WorkProgress>? progress, CancellationToken cancellation);

/// <summary>A stream as every front end exports it.</summary>
internal sealed record ExportKind(string Name, Func<DatasetClient, Export> From)
{
    public static readonly Parameter<Moment?> Earliest = Parameter.Time("from", "The earliest time of a row; for a trip, its drop-off");
    public static readonly Parameter<Moment?> Latest = Parameter.Time("to", "The latest time; a date includes that whole day", isEnd: true);

    public Role Role { get; init; } = Role.Read;

    public static ExportOptions Options(Arguments given, ExportFormat format) =>
        new() { Format = format, From = given.Get(Earliest), To = given.Get(Latest) };
}
