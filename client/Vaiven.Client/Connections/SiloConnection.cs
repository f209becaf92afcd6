using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Runtime.Messaging;

namespace Vaiven.Client.Connections;

/// <summary>A connection to a running silo: one in this process, or another process's through its gateway.</summary>
internal sealed class SiloConnection(IGrainFactory grains, Func<Task>? close = null) : IEngineConnection
{
    /// <summary>Long enough for a scan of a large history. A time-out means "unknown", so it should be rare.</summary>
    public static readonly TimeSpan ResponseTimeout = TimeSpan.FromMinutes(10);

    public const string ServiceId = "vaiven";

    public static async Task<SiloConnection> ToGateway(GatewayNote gateway, CancellationToken cancellation)
    {
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>();
        builder.UseOrleansClient(client => client
            .UseStaticClustering(new IPEndPoint(IPAddress.Loopback, gateway.Port))
            .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
            .Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = (gateway.ClusterId, ServiceId))
            .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout));
        var host = builder.Build();
        try
        {
            await host.StartAsync(cancellation);
        }
        catch (Exception fault)
        {
            await Close(host);
            throw IsTransport(fault) ? Unavailable(fault) : new OperationCanceledException("The connection was given up.", fault);
        }
        return new SiloConnection(host.Services.GetRequiredService<IGrainFactory>(), () => Close(host));
    }

    public async Task<T> Call<T>(Func<IGrainFactory, Task<T>> call, CancellationToken cancellation)
    {
        try
        {
            return await call(grains).WaitAsync(cancellation);
        }
        catch (Exception fault) when (IsTransport(fault))
        {
            throw Unavailable(fault);
        }
    }

    public async ValueTask DisposeAsync() => await (close?.Invoke() ?? Task.CompletedTask);

    private static bool IsTransport(Exception fault) => fault is OrleansException or ConnectionFailedException or TimeoutException;

    private static VaivenException Unavailable(Exception fault) =>
        new(FailureKind.Unavailable, $"The engine did not answer: {fault.Message}", fault);

    private static async Task Close(IHost host)
    {
        using (host)
        {
            // A client holds nothing that needs saving, so it does not wait for a silo that may be gone.
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
            await host.StopAsync(patience.Token).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }
    }
}
