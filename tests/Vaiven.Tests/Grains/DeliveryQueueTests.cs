using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;
using Vaiven.Grains.Streams;
using Vaiven.Grains.Trips;

namespace Vaiven.Tests.Grains;

public sealed class DeliveryQueueTests
{
    private const int Taxis = 4000;

    private readonly FakeTimeProvider _time = new();
    private readonly ConcurrentQueue<EntityRows> _toFirstTaxi = [];
    private readonly DeliveryQueue _queue;
    private long _version;

    public DeliveryQueueTests() => _queue = new DeliveryQueue(
        "p", new StreamDefinition(TripColumns.Schema, [TripStream.Taxis]), version: 0, new Courier(Deliver, _ => Assert.Fail(), _time));

    [Fact]
    public async Task Add_OverTheAllowance_ReturnsAtOnceAndItsRowsShareALaterRound()
    {
        await UseUpAllowance();

        Assert.True(Add().IsCompleted && Add().IsCompleted && _queue.IsBusy);
        _time.Advance(TimeSpan.FromSeconds(2));
        await Eventually.True(() => !_queue.IsBusy);

        Assert.Equal(
            [(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 5, 2)], _toFirstTaxi.Select(rows => (rows.After, rows.UpTo.Version, rows.Rows.Count)));
    }

    [Fact]
    public async Task Add_WhileTooManyRowsWait_HoldsTheSenderUntilTheyAreDelivered()
    {
        await UseUpAllowance();

        for (var batch = 0; batch < 9; batch++)
            await Add();

        Assert.False(_queue.IsBusy);
        Assert.Equal([1, 1, 1, 9], _toFirstTaxi.Select(rows => rows.Rows.Count));
    }

    [Fact]
    public async Task Drain_OverTheAllowance_DoesNotWaitForIt()
    {
        await UseUpAllowance();
        await Add();

        await _queue.Drain();

        Assert.Equal((4, 4), (_toFirstTaxi.Last().UpTo.Version, _queue.LastChange("taxi", "0")));
    }

    private async Task UseUpAllowance()
    {
        for (var batch = 0; batch < 3; batch++)
            await Add();
    }

    private Task Add() => _queue.Add(
        TripColumns.ToBatch([.. Enumerable.Range(0, Taxis).Select(taxi => new Trip { Taxi = $"{taxi}" })]),
        UnixTime.DistantPast,
        _version,
        ++_version);

    private Task Deliver(EntityKind kind, string entity, EntityRows rows)
    {
        if (entity == "0")
            _toFirstTaxi.Enqueue(rows);
        return Task.CompletedTask;
    }
}
