using Vaiven.Client.Feeds;
using Vaiven.Contracts.Feeds;

namespace Vaiven.Silo.Feeds;

/// <summary>A way to one receiver.</summary>
internal abstract class Sender : IDisposable
{
    /// <summary>Returns once the receiver has every message, with those of each key in order.</summary>
    public abstract Task Send(IReadOnlyList<Message> messages, CancellationToken cancellation);

    public abstract void Dispose();
}

/// <summary>Takes a receiver's parcels from the outbox, and removes them only once they are delivered.</summary>
internal sealed class Carrier(FeedsClient feeds, string receiver, Sender sender, TimeProvider time)
{
    private static readonly TimeSpan HoldEvery = TimeSpan.FromSeconds(3);

    private readonly Guid _id = Guid.NewGuid();

    public Task Run(FeedLoop loop, CancellationToken stop) => Task.WhenAll(loop.Run(() => Carry(stop), stop), KeepTurn(stop));

    private async Task Carry(CancellationToken stop)
    {
        if (await feeds.Take(receiver, _id, stop) is not [.., var last] parcels)
            return;
        await sender.Send([.. parcels.SelectMany(parcel => parcel.Open())], stop);
        await feeds.Delivered(receiver, last.Number, CancellationToken.None);
    }

    // Also between attempts, or each silo in turn would send what the one before had delivered.
    private async Task KeepTurn(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(HoldEvery, time);
        while (await timer.WaitForNextTickAsync(stop))
            await feeds.Hold(receiver, _id, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
