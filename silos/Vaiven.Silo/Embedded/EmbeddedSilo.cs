using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Vaiven.Client.Connections;
using Vaiven.Grains;
using Vaiven.Storage;

namespace Vaiven.Silo.Embedded;

/// <summary>A cluster of one silo, in this process, on loopback, over a data folder that the process holds.</summary>
internal sealed class EmbeddedSilo : IAsyncDisposable
{
    // A port that was free a moment ago can be taken by the time that the silo binds it.
    private const int AttemptsForFreePorts = 5;

    public static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(30);

    private readonly DataFolder _folder;
    private readonly IDisposable _lock;
    private readonly CallGate _gate = new();
    private Store? _store;
    private IHost? _host;

    private EmbeddedSilo(DataFolder folder, IDisposable folderLock) => (_folder, _lock) = (folder, folderLock);

    public IGrainFactory Grains => _host!.Services.GetRequiredService<IGrainFactory>();

    /// <summary>The silo owns the lock from here on.</summary>
    public static async Task<EmbeddedSilo> Start(DataFolder folder, IDisposable folderLock, SiloSettings settings)
    {
        var silo = new EmbeddedSilo(folder, folderLock);
        try
        {
            GatewayNote.Remove(folder.Path);
            silo._store = await folder.OpenStore();
            var gateway = await silo.StartHost(settings);
            if (settings.Stay != Stay.Brief)
                gateway.Write(folder.Path);
            return silo;
        }
        catch (Exception fault)
        {
            await silo.DisposeAsync();
            if (StorageFaults.Is(fault))
                throw StorageFaults.Writing(folder.Path, fault);
            throw;
        }
    }

    /// <summary>
    /// Finishes the calls under way and frees the folder. The grains are not deactivated one by one, which takes
    /// seconds for a city's taxis: they hold nothing that the store lacks.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        using (_lock)
        using (_store)
        using (_host)
        {
            if (_host is null)
                return;
            await _gate.Close().WaitAsync(DrainTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            GatewayNote.Remove(_folder.Path);
            await _host.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static int FreePort()
    {
        using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        probe.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)probe.LocalEndPoint!).Port;
    }

    // Every healthy start warns of the collector's mode and of a stalled watchdog, and Polly reports every placement.
    private static LogLevel QuietBelow(string? category) =>
        category is "Orleans.Runtime.Silo" or "Orleans.Runtime.Watchdog" or "Polly" ? LogLevel.Error : LogLevel.Trace;

    private static bool IsPortTaken(Exception? fault) =>
        fault is not null && (fault is AddressInUseException or SocketException || IsPortTaken(fault.InnerException));

    private async Task<GatewayNote> StartHost(SiloSettings settings)
    {
        for (var attempt = 1; ; attempt++)
        {
            var siloPort = settings.SiloPort ?? FreePort();
            var gateway = new GatewayNote(
                settings.Stay == Stay.Brief ? 0 : settings.GatewayPort ?? FreePort(), Guid.NewGuid().ToString("N"));
            var host = BuildHost(settings, siloPort, gateway);
            try
            {
                await host.StartAsync();
                _host = host;
                return gateway;
            }
            catch (Exception fault) when (IsPortTaken(fault))
            {
                host.Dispose();
                if (attempt == AttemptsForFreePorts || (settings.SiloPort ?? settings.GatewayPort) is not null)
                    throw new VaivenException(
                        FailureKind.Unavailable,
                        $"Cannot listen on 127.0.0.1, ports {siloPort} and {gateway.Port}: {fault.GetBaseException().Message}.",
                        fault);
            }
        }
    }

    private IHost BuildHost(SiloSettings settings, int siloPort, GatewayNote gateway)
    {
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>().AddVaivenEngine(_store!, settings.Engine);
        builder.Logging
            .SetMinimumLevel(settings.LogLevel)
            .AddFilter((category, level) => !_gate.IsClosed && level >= settings.LogLevel && level >= QuietBelow(category));
        if (settings.LogLevel != LogLevel.None)
            builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);

        builder.UseOrleans(silo => silo
            .UseLocalhostClustering(siloPort, gateway.Port, serviceId: SiloConnection.ServiceId, clusterId: gateway.ClusterId)
            .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = SiloConnection.ResponseTimeout)
            .AddIncomingGrainCallFilter(_gate.Pass));
        return builder.Build();
    }
}
