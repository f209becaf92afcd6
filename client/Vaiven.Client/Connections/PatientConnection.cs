namespace Vaiven.Client.Connections;

/// <summary>Repeats a call while the engine is unavailable, so that work rides out a lost silo or a restart of the database.</summary>
internal sealed class PatientConnection(IEngineConnection engine, TimeProvider time, Action<string> tell) : IEngineConnection
{
    private static readonly TimeSpan TellAfter = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan TellAgainAfter = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private long? _told;
    private volatile bool _isClosed;

    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>What the engine's connection needs for as long as it is open.</summary>
    public IDisposable? Owns { get; init; }

    public async Task<T> Call<T>(Func<IGrainFactory, Task<T>> call, CancellationToken cancellation)
    {
        long? failingSince = null;
        for (var pause = FirstPause; ; pause = pause * 2 < LongestPause ? pause * 2 : LongestPause)
        {
            try
            {
                return await engine.Call(call, cancellation);
            }
            catch (VaivenException fault) when (fault.Kind == FailureKind.Unavailable && !_isClosed)
            {
                var waited = time.GetElapsedTime(failingSince ??= time.GetTimestamp());
                if (waited >= Patience)
                {
                    throw new VaivenException(
                        FailureKind.Unavailable,
                        FormattableString.Invariant($"The cluster has not answered for {waited.TotalSeconds:0} s. {fault.Message} ")
                            + "What was stored stays stored, and trying again counts no row twice.",
                        fault);
                }
                if (waited >= TellAfter && IsTimeToTell())
                    tell($"Waiting for the cluster. {fault.Message}");
            }
            await Task.Delay(pause, time, cancellation);
        }
    }

    public async ValueTask DisposeAsync()
    {
        _isClosed = true;
        using (Owns)
            await engine.DisposeAsync();
    }

    private bool IsTimeToTell()
    {
        lock (_lock)
        {
            var isTime = _told is not { } told || time.GetElapsedTime(told) >= TellAgainAfter;
            _told = isTime ? time.GetTimestamp() : _told;
            return isTime;
        }
    }
}
