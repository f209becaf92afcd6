using Vaiven.Client.Connections;
using Vaiven.Client.Datasets;
using Vaiven.Client.Ingest;
using Vaiven.Contracts.Feeds;
using Vaiven.Contracts.Ingest;
using Vaiven.Formats.Input;

namespace Vaiven.Client.Feeds;

/// <summary>A dataset's settings and feeds, for the connectors that <c>serve</c> runs.</summary>
internal sealed class FeedsClient(IEngineConnection engine, DatasetClient dataset)
{
    private const int LongestRejectedText = 64 * 1024;

    /// <summary>Null while the dataset does not exist.</summary>
    public async Task<DatasetKey?> Key(CancellationToken cancellation)
    {
        try
        {
            return (await engine.Catalog(catalog => catalog.Get(dataset.Name), cancellation)).Key;
        }
        catch (VaivenException fault) when (fault.Kind == FailureKind.NotFound)
        {
            return null;
        }
    }

    public Task Apply(Dictionary<string, double> numbers, Receiver[]? receivers, CancellationToken cancellation) =>
        engine.Call(grains => Settings(grains).Apply(numbers, receivers), cancellation);

    public Task<Dictionary<string, double>> Numbers(CancellationToken cancellation) =>
        engine.Call(grains => Settings(grains).Numbers(), cancellation);

    public Task<Backlog[]> Backlogs(CancellationToken cancellation) => engine.Call(grains => Settings(grains).Backlogs(), cancellation);

    public async Task<ShardKey[]> Shards(string stream, CancellationToken cancellation)
    {
        var stored = await engine.Catalog(catalog => catalog.Get(dataset.Name), cancellation);
        return [.. Enumerable.Range(0, stored.Shards).Select(shard => new ShardKey(new StreamKey(stored.Key, stream), shard))];
    }

    public Task Follow(ShardKey shard, CancellationToken cancellation) =>
        engine.Call(grains => shard.Dispatcher(grains).Follow(), cancellation);

    public Task<Parcel[]> Take(string receiver, Guid carrier, CancellationToken cancellation) =>
        engine.Call(grains => Outbox(grains, receiver).Take(carrier), cancellation);

    public Task Hold(string receiver, Guid carrier, CancellationToken cancellation) =>
        engine.Call(grains => Outbox(grains, receiver).Hold(carrier), cancellation);

    public Task Delivered(string receiver, long parcel, CancellationToken cancellation) =>
        engine.Call(grains => Outbox(grains, receiver).Delivered(parcel), cancellation);

    /// <summary>
    /// Stores the rows of some sources' messages. When it returns, every message is durable as rows or as rejects. JSON is
    /// read in one go, and any other message as a file of its own.
    /// </summary>
    public async Task Load(string kind, Load load, ILookup<string, FeedMessage> bySource, CancellationToken cancellation)
    {
        var inputs = new List<(InputFile File, string Source, FeedMessage[] Messages)>();
        foreach (var source in bySource)
        {
            if (source.Where(message => message.IsJson).ToArray() is [_, ..] json)
                inputs.Add((new JsonMessages(source.Key, json), source.Key, json));
            foreach (var other in source.Where(message => !message.IsJson))
                inputs.Add((new MemoryFile($"{source.Key}@{other.Number:D}", other.Content), source.Key, [other]));
        }

        var report = await load(dataset, inputs.Select(input => input.File), null, cancellation);
        RejectedRow[] refused =
        [
            .. from input in inputs
               join refusal in report.Refusals on input.File equals refusal.Input
               from message in input.Messages
               select new RejectedRow(input.Source, message.Number, Rejection.MalformedReason, refusal.Why, TextOf(message)),
        ];
        if (refused is [])
            return;
        await engine.Catalog(catalog => catalog.Ensure(dataset.Name, grid: null), cancellation);
        await engine.Call(grains => grains.GetGrain<IDatasetGrain>(dataset.Name).AddRejects(kind, refused), cancellation);
    }

    private static string TextOf(FeedMessage message) =>
        TextEncodings.Decode(message.Content.AsSpan(0, Math.Min(message.Content.Length, LongestRejectedText)));

    private ISettingsGrain Settings(IGrainFactory grains) => grains.GetGrain<ISettingsGrain>(dataset.Name);

    private IOutboxGrain Outbox(IGrainFactory grains, string receiver) => grains.GetGrain<IOutboxGrain>($"{dataset.Name}/{receiver}");
}
