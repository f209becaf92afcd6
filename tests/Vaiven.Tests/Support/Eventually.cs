namespace Vaiven.Tests.Support;

internal static class Eventually
{
    /// <summary>Only ends a test that hangs. No test measures time.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    public static Task True(Func<bool> condition) => True(() => Task.FromResult(condition()));

    public static async Task True(Func<Task<bool>> condition)
    {
        using var limit = new CancellationTokenSource(Limit);
        while (!await condition())
            await Task.Delay(10, limit.Token);
    }
}
