using Microsoft.Extensions.Logging;
using Vaiven.Client;
using Vaiven.Contracts.Feeds;
using Vaiven.Silo.Hosting;
using Vaiven.Silo.Settings;

namespace Vaiven.Silo.Feeds;

/// <summary>Runs the feeds of some settings files beside a silo. It is stopped first, so that what is under way can finish.</summary>
internal sealed class FeedHost : IAsyncDisposable
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stop = new();
    private readonly List<Task> _running = [];
    private readonly List<IDisposable> _connectors = [];
    private readonly VaivenClient _client;
    private readonly TimeProvider _time;
    private readonly ILoggerFactory _logs;

    private FeedHost(VaivenClient client, SiloSettings silo, TimeProvider time)
    {
        (_client, _time) = (client, time);
        _logs = LoggerFactory.Create(logging => logging.AddSiloLog(silo, () => _stop.IsCancellationRequested));
    }

    /// <summary>The settings are stored by the time that it returns, so no position that comes later is missed.</summary>
    public static async Task<FeedHost> Start(
        VaivenClient client, IReadOnlyList<DatasetSettings> files, SiloSettings silo, Action<string> tell, CancellationToken cancellation)
    {
        var host = new FeedHost(client, silo, TimeProvider.System);
        try
        {
            foreach (var settings in files)
            {
                // A connector that cannot be made refuses its file before anything of it is stored.
                var feeds = host.FeedsOf(settings);
                Array.ForEach(await settings.Apply(client, cancellation), tell);
                feeds.Add(host.KeepApplied(settings, await client.Dataset(settings.Dataset).Feeds.Key(cancellation), tell));
                host._running.AddRange(feeds.Select(run => Task.Run(run, CancellationToken.None)));
            }
            return host;
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAll(_running).WaitAsync(SiloHost.DrainTime, _time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _connectors.ForEach(connector => connector.Dispose());
        _logs.Dispose();
        _stop.Dispose();
    }

    private List<Func<Task>> FeedsOf(DatasetSettings settings)
    {
        var (dataset, feeds, stop) = (_client.Dataset(settings.Dataset).Feeds, new List<Func<Task>>(), _stop.Token);
        foreach (var input in settings.Inputs)
        {
            var source = Own(new KafkaSource(input, dataset, LoopFor(settings, input.Name)));
            feeds.Add(() => source.Run(stop));
        }
        foreach (var output in settings.Outputs)
        {
            var loop = LoopFor(settings, output.Receiver.Name);
            var sender = Own<Sender>(
                output is KafkaOutput kafka ? new KafkaSender(kafka, loop) : new WebhookSender((WebhookOutput)output, loop, _time));
            feeds.Add(() => new Carrier(dataset, output.Receiver.Name, sender, _time).Run(loop, stop));
        }
        foreach (var stream in settings.Outputs.Select(output => output.Receiver.Stream).Distinct())
            feeds.Add(() => Dispatch(settings, stream, stop));
        return feeds;
    }

    /// <summary>A dataset that is dropped loses its settings, and a feed's next row would make it again without them.</summary>
    private Func<Task> KeepApplied(DatasetSettings settings, DatasetKey? applied, Action<string> tell)
    {
        var (feeds, stop) = (_client.Dataset(settings.Dataset).Feeds, _stop.Token);
        return () => LoopFor(settings, "settings").Run(Step, stop);

        async Task Step()
        {
            await Task.Delay(LookEvery, _time, stop);
            if (await feeds.Key(stop) is { } key && key == applied)
                return;
            try
            {
                await settings.Apply(_client, stop);
            }
            catch (VaivenException fault) when (fault.Kind == FailureKind.Conflict)
            {
                await (settings with { TimeZone = null }).Apply(_client, stop);
                tell($"{fault.Message} Its other settings hold again.");
            }
            applied = await feeds.Key(stop);
        }
    }

    private Task Dispatch(DatasetSettings settings, string stream, CancellationToken stop)
    {
        var (feeds, loop) = (_client.Dataset(settings.Dataset).Feeds, LoopFor(settings, "dispatch"));
        ShardKey[]? shards = null;
        return loop.Run(
            async () =>
            {
                (var known, shards) = (shards ?? await feeds.Shards(stream, stop), null);
                await Task.WhenAll(known.Select(FollowForAWhile));
                shards = known;
            },
            stop);

        // The shards go at their own pace, and meet now and then so that one which fails is not left behind.
        async Task FollowForAWhile(ShardKey shard)
        {
            for (var started = _time.GetTimestamp(); _time.GetElapsedTime(started) < TimeSpan.FromSeconds(5);)
                await feeds.Follow(shard, stop);
        }
    }

    private FeedLoop LoopFor(DatasetSettings settings, string feed) =>
        new($"{feed} of dataset {settings.Dataset}", _time, _logs.CreateLogger<FeedHost>());

    private T Own<T>(T connector)
        where T : IDisposable
    {
        _connectors.Add(connector);
        return connector;
    }
}
