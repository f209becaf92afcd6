using Vaiven.Client.Connections;

namespace Vaiven.Silo.Embedded;

/// <summary>
/// Reaches the engine of a data folder: as its host if the folder is free, and else as a guest of the process that
/// holds it. When that process goes, the guest takes the folder over or follows its new holder, and repeats its calls.
/// </summary>
internal sealed class DataFolderConnection(DataFolder folder, SiloSettings settings, Action<string> tell) : IEngineConnection
{
    private static readonly TimeSpan PollEvery = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan TellAfter = TimeSpan.FromSeconds(5);

    // A guest's call can fail a moment before its host is seen to be gone.
    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(35);

    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _closing = new();
    private Task<Link>? _link;

    /// <summary>Returns once calls can be made, with whether this process holds the folder.</summary>
    public async Task<bool> Open(CancellationToken cancellation) => (await Current().WaitAsync(cancellation)).HostLeft is null;

    public async Task<T> Call<T>(Func<IGrainFactory, Task<T>> call, CancellationToken cancellation)
    {
        while (true)
        {
            var link = await Current().WaitAsync(cancellation);
            var answer = link.Connection.Call(call, cancellation);
            if (link.HostLeft is not { } hostLeft)
                return await answer;

            if (await Task.WhenAny(answer, hostLeft) == answer)
            {
                var mayBeLeaving = answer.Exception?.InnerException is VaivenException { Kind: FailureKind.Unavailable };
                if (!mayBeLeaving || await Task.WhenAny(hostLeft, Task.Delay(TimeToLeave, cancellation)) != hostLeft)
                    return await answer;
            }
            lock (_lock)
            {
                if (_link is { IsCompletedSuccessfully: true } && _link.Result == link)
                    _link = Replace(link);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        using (_closing)
        {
            await _closing.CancelAsync();
            await ((Task?)_link ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (_link is { IsCompletedSuccessfully: true })
                await (await _link).Connection.DisposeAsync();
        }
    }

    private Task<Link> Current()
    {
        lock (_lock)
            return _link ??= Task.Run(Connect);
    }

    private Task<Link> Replace(Link lost) => Task.Run(async () =>
    {
        await lost.Connection.DisposeAsync();
        return await Connect();
    });

    private async Task<Link> Connect()
    {
        for (var polls = 0; ; polls++)
        {
            if (folder.TryLock() is { } held)
            {
                var silo = await EmbeddedSilo.Start(folder, held, settings);
                return new Link(new SiloConnection(silo.Grains, () => silo.DisposeAsync().AsTask()), HostLeft: null);
            }
            if (GatewayNote.Read(folder.Path) is { } gateway && await TryJoin(gateway) is { } link)
                return link;
            if (polls == (int)(TellAfter / PollEvery))
                tell($"Waiting for another vaiven command to finish with {folder.Path}.");
            await Task.Delay(PollEvery, _closing.Token);
        }
    }

    private async Task<Link?> TryJoin(GatewayNote gateway)
    {
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(_closing.Token);
        var hostLeft = WatchHost(gateway, _closing.Token);
        var joining = SiloConnection.ToGateway(gateway, giveUp.Token);
        if (await Task.WhenAny(joining, hostLeft) == hostLeft)
            await giveUp.CancelAsync();
        await ((Task)joining).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return joining.IsCompletedSuccessfully ? new Link(await joining, hostLeft) : null;
    }

    /// <summary>Ends when the host no longer holds the folder. The lock tells that at once; a lost connection may take minutes to.</summary>
    private async Task WatchHost(GatewayNote gateway, CancellationToken cancellation)
    {
        while (GatewayNote.Read(folder.Path) == gateway)
        {
            using (var free = folder.TryLock())
            {
                if (free is not null)
                    return;
            }
            await Task.Delay(PollEvery, cancellation);
        }
    }

    /// <summary>A host has no <c>HostLeft</c>.</summary>
    private sealed record Link(SiloConnection Connection, Task? HostLeft);
}
