using Orleans.Messaging;
using Orleans.Runtime.Membership;

namespace Vaiven.Client.Cluster;

/// <summary>The gateways in the membership table. Orleans tells a client of no death, but this list shows each one.</summary>
internal sealed class WatchedGateways(AdoNetGatewayListProvider table, CallBreaker breaker) : IGatewayListProvider
{
    private IList<Uri> _known = [];

    public TimeSpan MaxStaleness => table.MaxStaleness;

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => table.InitializeGatewayListProviderAsync();

    public async Task<IList<Uri>> GetGateways()
    {
        var gateways = await table.GetGatewaysAsync();
        if (Interlocked.Exchange(ref _known, gateways).Except(gateways).Any())
            breaker.SiloLost();
        return gateways;
    }
}
