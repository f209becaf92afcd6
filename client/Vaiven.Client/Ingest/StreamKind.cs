using Vaiven.Client.Requests;
using Vaiven.Formats.Input;
using Vaiven.Formats.Streams;

namespace Vaiven.Client.Ingest;

/// <summary>A kind whose rows have a time, so that it can also be replayed, or come from a feed.</summary>
internal sealed record StreamKind(StreamFormat Format, IReadOnlyList<Parameter> Parameters, Func<Arguments, ReadOptions> OptionsOf)
    : IngestKind(Format.Schema.Name, Parameters, given =>
        (dataset, inputs, progress, cancellation) => dataset.Ingest(Format, OptionsOf(given)).Run(inputs, progress, cancellation))
{
    /// <summary>Those of its parameters that make no sense for the messages of a feed.</summary>
    public IReadOnlyList<Parameter> ForWholeFiles { get; init; } = [];

    public Load Replay(Arguments given, Pace pace) =>
        (dataset, inputs, progress, cancellation) => dataset.Ingest(Format, OptionsOf(given)).Replay(inputs, pace, progress, cancellation);
}
