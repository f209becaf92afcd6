using Vaiven.Contracts.Feeds;
using Vaiven.Storage;

namespace Vaiven.Grains.Feeds;

/// <summary>Whose turn it is lives in memory. If that is lost, two carriers may deliver the same parcels, which is allowed.</summary>
[GrainType("outbox"), Reentrant, HashBasedPlacement]
internal sealed class OutboxGrain(Store store, TimeProvider time) : Grain, IOutboxGrain
{
    private const int ParcelsAtOnce = 16;

    private static readonly TimeSpan Turn = TimeSpan.FromSeconds(10);

    private readonly Doorbell _bell = new(time);
    private (Guid Carrier, long Since)? _turn;

    private string Dataset => this.GetPrimaryKeyString().Split('/', 2)[0];

    private string Receiver => this.GetPrimaryKeyString().Split('/', 2)[1];

    public async Task<Parcel[]> Take(Guid carrier)
    {
        var rung = _bell.Listen();
        if (!Claim(carrier))
            await Task.Delay(Doorbell.LongestWait, time);
        else if (await store.Outbox.Oldest(Dataset, Receiver, ParcelsAtOnce) is [_, ..] parcels)
            return [.. parcels];
        else
            await rung;
        return [];
    }

    public Task Hold(Guid carrier) => Task.FromResult(Claim(carrier));

    public Task Delivered(long parcel) => store.Outbox.Remove(Dataset, Receiver, parcel);

    public Task Ring()
    {
        _bell.Ring();
        return Task.CompletedTask;
    }

    private bool Claim(Guid carrier)
    {
        if (_turn is { } turn && turn.Carrier != carrier && time.GetElapsedTime(turn.Since) < Turn)
            return false;
        _turn = (carrier, time.GetTimestamp());
        return true;
    }
}
