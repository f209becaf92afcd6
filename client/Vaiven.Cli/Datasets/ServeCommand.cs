using System.Net;
using Vaiven.Cli.Shell;
using Vaiven.Client.Cluster;
using Vaiven.Grains;
using Vaiven.Silo.Cluster;
using Vaiven.Silo.Embedded;

namespace Vaiven.Cli.Datasets;

internal static class ServeCommand
{
    public static Command Create()
    {
        var command = new VaivenCommand(
            "serve",
            "Run a silo until Ctrl+C or SIGTERM: on a data folder, or as one of a cluster",
            "serve",
            "serve --data /var/lib/vaiven",
            "serve --cluster \"Host=db;Database=vaiven;Username=vaiven\" --history /mnt/vaiven --advertise 10.0.0.11 --tls /etc/vaiven/tls");
        foreach (var option in ServeOptions.All)
            command.Add(option);
        return command.Runs(run => run.UntilStopped(() => run.Cluster is { } cluster ? ServeCluster(run, cluster) : ServeFolder(run)));
    }

    public static Task SayReady(string what) => StandardOutput.Write(output => output.WriteLineAsync($"ready: {Messages.Printable(what)}"));

    private static async Task ServeFolder(Invocation run)
    {
        if (ServeOptions.ForClusters.FirstOrDefault(run.Has) is { } option)
            throw VaivenException.Invalid($"{option.Name} is for a cluster. Give --cluster too.");

        await run.Connect(Stay.Serving, ServeOptions.Silo(run, new EngineOptions()));
        await SayReady($"serving {run.Place}");
        await Task.Delay(Timeout.Infinite, run.Cancellation);
    }

    private static async Task ServeCluster(Invocation run, ClusterAddress cluster)
    {
        var settings = ServeOptions.Silo(run, EngineOptions.ForCluster);
        if (run.Get(ServeOptions.History) is not { Length: > 0 } history)
            throw VaivenException.Invalid("A cluster's silo needs --history: the folder for Parquet files that all nodes share.");
        if (!IPAddress.IsLoopback(settings.Address) && run.TlsFolder is null)
        {
            if (!run.Get(ServeOptions.Insecure))
            {
                throw VaivenException.Invalid(
                    $"Whoever reaches {settings.Address} could read and delete all data. Give the silo's certificates with --tls, "
                    + "or add --insecure on a network that you trust.");
            }
            Messages.Note($"Warning: the silo's ports on {settings.Address} are open to anyone, and nothing is encrypted.");
        }

        var tls = run.TlsFolder is { } folder ? MutualTls.Load(folder, isSilo: true) : null;
        await using var silo = await ClusterSilo.Start(new ClusterSettings(cluster, history, tls, Messages.Note), settings, run.Cancellation);
        await SayReady($"silo {silo.Host.Endpoint} with gateway port {silo.Host.GatewayPort}, in the cluster on {cluster}");
        await silo.Membership.WaitAsync(run.Cancellation);
    }
}
