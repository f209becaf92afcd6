using Microsoft.Extensions.Logging;
using Vaiven.Analytics.Streams;
using Vaiven.Storage;
using Vaiven.Storage.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>Reentrant, because an entity that it is delivering to may be rebuilding from it.</summary>
[GrainType("partition"), Reentrant, HashBasedPlacement]
internal sealed partial class PartitionGrain : Grain, IPartitionGrain, IDisposable
{
    private readonly PartitionKey _key;
    private readonly StreamDefinition _stream;
    private readonly Partition _partition;
    private readonly EngineOptions _options;
    private readonly ILogger _log;
    private IGrainTimer? _idleTimer;

    public PartitionGrain(
        IGrainContext context,
        IEnumerable<StreamDefinition> streams,
        Store store,
        DuplicateIndexCache indexes,
        EngineOptions options,
        ILogger<PartitionGrain> log)
    {
        _key = PartitionKey.Parse(context.GrainId.Key.ToString());
        _stream = streams.Single(stream => stream.Schema.Name == _key.Stream.Name);
        _partition = new Partition(_key, _stream, store, indexes, options.Horizon);
        (_options, _log) = (options, log);
    }

    public async Task<int> Append(RowBatch rows, Guid receipt)
    {
        var (accepted, delivery) = await _partition.Append(rows, receipt, Deliver);
        _idleTimer ??= this.RegisterGrainTimer(
            _partition.Rest, new GrainTimerCreationOptions(_options.IdleAfter, _options.IdleAfter) { Interleave = true });
        _idleTimer.Change(_options.IdleAfter, _options.IdleAfter);
        await delivery;
        return accepted;
    }

    public Task<TPartial> Scan<TPartial>(Scan<TPartial> scan, long version) => _partition.Scan(scan, version);

    public async Task<Roster> Roster(string kind, UnixTime since, long version)
    {
        var tail = await _partition.DeliveredTail(version);
        return since >= tail.Horizon
            ? new Roster(new Feed(_key.ToString(), tail.Epoch), tail.Index(kind).ActiveSince(since))
            : throw new HorizonPassedException();
    }

    public async Task<EntityRows> RowsOf(string kind, string entity)
    {
        var tail = await _partition.Tail(version: 0);
        return new EntityRows(tail.Epoch, tail.Horizon, tail.Index(kind).RowsOf(entity));
    }

    public void Dispose() => _partition.Dispose();

    private async Task Deliver(RowBatch rows, UnixTime horizon)
    {
        try
        {
            await Task.WhenAll(_stream.Entities.Select(kind =>
            {
                var index = new EntityIndex(_stream.Schema, kind.EntitiesOf);
                index.Add(rows);
                string[] entities = [.. index.Entities];
                return FanOut.Each(entities.Length, FanOut.EntitiesAtOnce, i =>
                    kind.Receiver(GrainFactory, _key.Stream.Dataset, entities[i]).Deliver(index.RowsOf(entities[i]), horizon));
            }));
        }
        catch (Exception fault)
        {
            // The rows are durable, so they can be acknowledged: a new epoch makes the entities fetch them.
            _partition.EndEpoch();
            LogUndelivered(fault, _key);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Partition {Partition} could not reach every entity. They will read its rows when they are next asked.")]
    private partial void LogUndelivered(Exception fault, PartitionKey partition);
}
