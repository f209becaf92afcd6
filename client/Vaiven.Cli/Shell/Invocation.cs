using Microsoft.Extensions.Logging;
using Vaiven.Client;
using Vaiven.Client.Datasets;
using Vaiven.Silo.Embedded;

namespace Vaiven.Cli.Shell;

/// <summary>One run of a command: its options, its output, and its way to the engine.</summary>
internal sealed class Invocation(ParseResult parsed, CancellationToken cancellation) : IAsyncDisposable
{
    private VaivenClient? _client;
    private Stay _stay;

    public CancellationToken Cancellation => cancellation;

    public int ExitCode { get; set; } = CommandLine.Done;

    /// <summary>A brief command lets go of the folder before it prints, since a pager can keep it printing for hours.</summary>
    public Printer Printer => field ??= new(
        Get(CommonOptions.Format) ?? OutputFormat.Table,
        parsed.CommandResult.Command.Name,
        () => _stay == Stay.Brief ? DisposeAsync() : default);

    public string DatasetName => DatasetKey.CheckName(Get(CommonOptions.Dataset) ?? Variable("VAIVEN_DATASET") ?? "default");

    public DataFolder Folder => field ??= ChooseFolder();

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    /// <summary>The dataset for a question. Asking never creates a store.</summary>
    public async Task<DatasetClient> ExistingDataset(Stay stay = Stay.Brief)
    {
        var name = DatasetName;
        return Folder.HasStore ? (await Connect(stay)).Dataset(name) : throw MissingDataset.Named(name, []);
    }

    public Task<VaivenClient> Connect(Stay stay = Stay.Brief) => Connect(new SiloSettings { Stay = stay });

    public async Task<VaivenClient> Connect(SiloSettings settings)
    {
        var logLevel = Get(CommonOptions.Verbose) ? LogLevel.Information : settings.Stay == Stay.Serving ? LogLevel.Warning : LogLevel.None;
        var connection = new DataFolderConnection(Folder, settings with { LogLevel = logLevel }, Messages.Note);
        (_client, _stay) = (new VaivenClient(connection, TimeProvider.System), settings.Stay);
        await connection.Open(cancellation);
        return _client;
    }

    /// <summary>Runs work that has no end of its own, for which a signal is the ordinary way to finish.</summary>
    public async Task UntilStopped(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _client, null) is { } client)
            await client.DisposeAsync();
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private DataFolder ChooseFolder()
    {
        var (data, cluster) = (Get(CommonOptions.Data), Get(CommonOptions.Cluster));
        if (data is not null && cluster is not null)
            throw VaivenException.Invalid("Give --data or --cluster, not both.");
        if (data is "")
            throw VaivenException.Invalid("--data is empty. Give it a folder.");
        if (data is null && (cluster ?? Variable("VAIVEN_CLUSTER")) is not null)
            throw new VaivenException(
                FailureKind.Unavailable, "This version of Vaiven cannot join a cluster. Use --data for an embedded store.");
        return new DataFolder(data ?? Variable("VAIVEN_DATA") ?? "vaiven-data");
    }
}
