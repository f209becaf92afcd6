using Orleans.Concurrency;

namespace Vaiven.Contracts.Feeds;

/// <summary>A dataset's stored settings and its receivers. Its key is the dataset's name.</summary>
[Alias("ISettingsGrain")]
internal interface ISettingsGrain : IGrainWithStringKey
{
    /// <summary>These take the place of all that were given before. With no list, the receivers stay as they are.</summary>
    [Alias("Apply")]
    Task Apply(Dictionary<string, double> numbers, Receiver[]? receivers);

    [Alias("Numbers")]
    Task<Dictionary<string, double>> Numbers();

    /// <summary>One for each receiver, by name.</summary>
    [Alias("Backlogs")]
    Task<Backlog[]> Backlogs();
}

/// <summary>Turns a shard's newly stored rows into messages in the outbox. Its key is a <see cref="ShardKey"/>.</summary>
[Alias("IDispatcherGrain")]
internal interface IDispatcherGrain : IGrainWithStringKey
{
    /// <summary>
    /// Keeps it at work, and returns after a second or so. Every serving silo calls this in a loop, so the work goes on
    /// whichever of them is lost.
    /// </summary>
    [Alias("Follow")]
    Task Follow();

    /// <summary>Rows have arrived. If this call is lost, they are found a second later.</summary>
    [OneWay, Alias("Ring")]
    Task Ring();
}

/// <summary>
/// One receiver's queue. Its key is the dataset's name, a slash and the receiver's name. Every serving silo has a carrier
/// that asks, and one at a time is answered, for as long as it keeps calling.
/// </summary>
[Alias("IOutboxGrain")]
internal interface IOutboxGrain : IGrainWithStringKey
{
    /// <summary>The oldest parcels. With none for this carrier, it waits a second or so.</summary>
    [Alias("Take")]
    Task<Parcel[]> Take(Guid carrier);

    /// <summary>The carrier is still delivering.</summary>
    [Alias("Hold")]
    Task Hold(Guid carrier);

    /// <summary>The receiver has every parcel up to this one.</summary>
    [Alias("Delivered")]
    Task Delivered(long parcel);

    [OneWay, Alias("Ring")]
    Task Ring();
}
