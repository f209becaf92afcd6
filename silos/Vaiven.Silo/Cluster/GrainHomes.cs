using System.IO.Hashing;
using Orleans.Runtime.Placement;

namespace Vaiven.Silo.Cluster;

/// <summary>
/// Spreads partitions and entities by rendezvous hashing: a grain's home is the silo that scores highest with it. A new
/// silo wins an even share and no other grain moves, where Orleans' own hash would move most of them.
/// </summary>
internal sealed class GrainHomes : IPlacementDirector
{
    public static SiloAddress Of(GrainId grain, IEnumerable<SiloAddress> silos) =>
        silos.MaxBy(silo => XxHash3.HashToUInt64(BitConverter.GetBytes(grain.GetUniformHashCode()), silo.GetConsistentHashCode()))!;

    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(Of(target.GrainIdentity, context.GetCompatibleSilos(target)));
}
