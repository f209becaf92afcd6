using Vaiven.Contracts.Fleet;

namespace Vaiven.Analytics.Fleet;

/// <summary>
/// Something that is worked out from one vehicle's frames in time order. Now and then a frame settles it: nothing that
/// follows depends on what came before. So a question about a range reads only from one such frame to another.
/// </summary>
internal interface IVehicleLog
{
    /// <summary>The latest time that the frames taken so far have settled it at; null if they have not.</summary>
    DateTimeOffset? SettledAt { get; }

    void Take(Frame frame);
}
