using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Vaiven.Analytics.Streams;
using Vaiven.Contracts.Feeds;
using Vaiven.Grains.Telemetry;
using Vaiven.Storage;
using Vaiven.Storage.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>Reentrant, because an entity that it is delivering to may be rebuilding from it.</summary>
[GrainType(TypeName), Reentrant, HashBasedPlacement]
internal sealed partial class PartitionGrain : Grain, IPartitionGrain, IDisposable
{
    public const string TypeName = "partition";

    private readonly PartitionKey _key;
    private readonly Partition _partition;
    private readonly CommitQueue<SentBatch> _commits;
    private readonly EngineOptions _options;
    private readonly ILogger _log;
    private IGrainTimer? _idleTimer;

    public PartitionGrain(
        IGrainContext context,
        IEnumerable<StreamDefinition> streams,
        Store store,
        DuplicateIndexCache indexes,
        EngineOptions options,
        IGrainFactory grains,
        TimeProvider time,
        ILogger<PartitionGrain> log)
    {
        _key = PartitionKey.Parse(context.GrainId.Key.ToString());
        var stream = streams.Single(stream => stream.Schema.Name == _key.Stream.Name);
        var live = new LiveRows(
            () => UnixTime.From(time.GetUtcNow() - Live.For), () => new ShardKey(_key.Stream, _key.Shard).Dispatcher(grains).Ring());
        var courier = new Courier(
            (kind, entity, rows) => kind.Receiver(grains, _key.Stream.Dataset, entity).Deliver(rows),
            fault => LogUndelivered(fault, _key),
            time);
        _partition = new Partition(_key, stream, store, indexes, options.Horizon, live, courier);
        _commits = new CommitQueue<SentBatch>(_partition.Append);
        (_options, _log) = (options, log);
    }

    // It also rests once after it wakes, for a journal that its last activation left behind.
    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _idleTimer = this.RegisterGrainTimer(
            _partition.Rest, new GrainTimerCreationOptions(_options.IdleAfter, Timeout.InfiniteTimeSpan) { Interleave = true });
        return Task.CompletedTask;
    }

    public async Task<int> Append(RowBatch rows, Guid receipt)
    {
        var started = Stopwatch.GetTimestamp();
        var accepted = await _commits.Add(new SentBatch(rows, receipt), rows.Count);
        _idleTimer!.Change(_options.IdleAfter, _options.IdleAfter);
        EngineMetrics.Stored(_key.Stream.Name, rows.Count, accepted, started);
        return accepted;
    }

    public Task<TPartial> Scan<TPartial>(Scan<TPartial> scan, long version) => _partition.Scan(scan, version);

    public Task<RowBatch> Digest(Digest digest, long after, long version) => _partition.Digest(digest, after, version);

    public Task<Roster?> Roster(string kind, UnixTime since, long version, int? most) => _partition.Roster(kind, since, version, most);

    public Task<EntityRows> RowsOf(string kind, string entity, long version) => _partition.RowsOf(kind, entity, version);

    public void Dispose() => _partition.Dispose();

    [LoggerMessage(LogLevel.Debug, "Partition {Partition} could not reach every entity. They will read its rows when asked.")]
    private partial void LogUndelivered(Exception fault, PartitionKey partition);
}
