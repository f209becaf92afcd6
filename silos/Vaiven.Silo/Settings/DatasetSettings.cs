using Vaiven.Client;
using Vaiven.Client.Ingest;
using Vaiven.Contracts.Feeds;
using Vaiven.Storage.Feeds;

namespace Vaiven.Silo.Settings;

/// <summary>A topic, with librdkafka's settings for reaching it.</summary>
internal sealed record KafkaTopic(string Name, Dictionary<string, string> Properties);

internal sealed record KafkaInput(string Name, KafkaTopic Topic, string Kind, Load Load);

internal abstract record Output(Receiver Receiver)
{
    public string Name => Receiver.Name;
}

internal sealed record KafkaOutput(Receiver Receiver, KafkaTopic Topic) : Output(Receiver);

internal sealed record WebhookOutput(Receiver Receiver, Uri Url, byte[] Key) : Output(Receiver);

/// <summary>What a settings file says.</summary>
internal sealed record DatasetSettings(
    string Dataset, string? TimeZone, Dictionary<string, double> Numbers, IReadOnlyList<KafkaInput> Inputs, IReadOnlyList<Output> Outputs)
{
    /// <summary>How an inbox loads the streams that the file gives options for.</summary>
    public Dictionary<string, Load> InboxLoads { get; init; } = [];

    /// <summary>The receivers belong to whichever server has them, and are left as they are.</summary>
    public async Task ApplyFigures(VaivenClient client, CancellationToken cancellation)
    {
        await client.CreateDatasetAsync(Dataset, TimeZone, grid: null, cancellation);
        await client.Dataset(Dataset).Feeds.Apply(Numbers, receivers: null, cancellation);
    }

    /// <summary>Stores the figures and the receivers' names, and returns what the operator should know.</summary>
    public async Task<string[]> Apply(VaivenClient client, CancellationToken cancellation)
    {
        await client.CreateDatasetAsync(Dataset, TimeZone, grid: null, cancellation);
        var feeds = client.Dataset(Dataset).Feeds;
        await feeds.Apply(Numbers, [.. Outputs.Select(output => output.Receiver)], cancellation);
        return
        [
            .. (await feeds.Backlogs(cancellation)).Where(backlog => backlog.Subject is null).Select(backlog => FormattableString.Invariant(
                $"{backlog.Messages:N0} messages wait for {backlog.Receiver}, which the settings no longer name. ")
                + $"They are sent if it is back within {Outbox.LongestWait.Days} days."),
        ];
    }
}
