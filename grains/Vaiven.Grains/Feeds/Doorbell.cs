namespace Vaiven.Grains.Feeds;

/// <summary>Ends a wait for work early. A ring may be lost with its silo, so no wait is long. It is used on a grain's scheduler.</summary>
internal sealed class Doorbell(TimeProvider time)
{
    public static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);

    private TaskCompletionSource _next = new();

    public void Ring()
    {
        (var rung, _next) = (_next, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        rung.SetResult();
    }

    /// <summary>Call it before looking for work, and wait for it if there was none.</summary>
    public Task Listen() => Task.WhenAny(_next.Task, Task.Delay(LongestWait, time));
}
