using System.Net;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Core.Internal;
using Orleans.Runtime.Placement;
using Vaiven.Client.Cluster;
using Vaiven.Grains.Streams;

namespace Vaiven.Silo.Cluster;

/// <summary>Acts on other silos' coming and going: it frees the calls that a lost one holds up, and gives a new one its share.</summary>
internal sealed partial class MembershipWatch(
    IClusterMembershipService membership,
    ILocalSiloDetails local,
    IGrainFactory grains,
    PlacementStrategyResolver placements,
    CallBreaker breaker,
    ILogger<MembershipWatch> log) : BackgroundService
{
    // Every silo must have heard of the new one first, or it would send the grains straight back.
    private static readonly TimeSpan TimeForNewsToSpread = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var known = membership.CurrentSnapshot;
        await foreach (var snapshot in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            foreach (var silo in snapshot.CreateUpdate(known).Changes.Where(silo => !silo.SiloAddress.Equals(local.SiloAddress)))
            {
                if (silo.Status == SiloStatus.Active)
                {
                    LogChange(silo.SiloAddress.Endpoint, "has joined");
                    _ = HandOver(stoppingToken);
                }
                else if (silo.Status == SiloStatus.Dead
                    && known.GetSiloStatus(silo.SiloAddress) is var was and > SiloStatus.Joining and < SiloStatus.Dead)
                {
                    LogChange(silo.SiloAddress.Endpoint, was == SiloStatus.Active ? "is lost" : "has left");
                    breaker.SiloLost();
                }
            }
            known = snapshot;
        }
    }

    /// <summary>A live grain is never idle, so it would stay for ever. It rebuilds at its new home when it is next called.</summary>
    private async Task HandOver(CancellationToken stopping)
    {
        try
        {
            await Task.Delay(TimeForNewsToSpread, stopping);
            SiloAddress[] silos =
                [.. membership.CurrentSnapshot.Members.Where(silo => silo.Value.Status == SiloStatus.Active).Select(silo => silo.Key)];
            GrainId[] leaving =
            [
                .. (await grains.GetGrain<IManagementGrain>(0).GetDetailedGrainStatistics(types: null, [local.SiloAddress], stopping))
                    .Select(grain => grain.GrainId)
                    .Where(grain => placements.GetPlacementStrategy(grain.Type) is HashBasedPlacement
                        && !GrainHomes.Of(grain, silos).Equals(local.SiloAddress)),
            ];
            await FanOut.Gather(leaving, FanOut.EntitiesAtOnce, async grain =>
            {
                await grains.GetGrain<IGrainManagementExtension>(grain).DeactivateOnIdle(stopping);
                return true;
            });
        }
        catch (Exception fault)
        {
            LogNotHandedOver(fault);
        }
    }

    [LoggerMessage(LogLevel.Information, "Silo {Silo} {Change}.")]
    private partial void LogChange(IPEndPoint silo, string change);

    [LoggerMessage(LogLevel.Debug, "Some grains were not handed over to the new silo. They work on where they are.")]
    private partial void LogNotHandedOver(Exception fault);
}
