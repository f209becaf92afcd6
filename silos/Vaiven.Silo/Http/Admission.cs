using System.Threading.RateLimiting;
using Vaiven.Formats.Input;

namespace Vaiven.Silo.Http;

/// <summary>How much a silo takes on at once. Past that it answers 429, so its memory is bounded however much is sent.</summary>
internal sealed class Admission : IDisposable
{
    // Room for the largest body with all that it unpacks to, and for small ones beside it.
    private const int BodyKibibytes = 3 * InputLimits.BodyBytes / 1024;

    private readonly ConcurrencyLimiter _questions = Limiter(32, waiting: 512);
    private readonly ConcurrencyLimiter _downloads = Limiter(4, waiting: 16);
    private readonly ConcurrencyLimiter _watches = Limiter(128);
    private readonly ConcurrencyLimiter _jobs = Limiter(8);
    private readonly ConcurrencyLimiter _bodies = Limiter(BodyKibibytes);

    public async Task<IDisposable> Question(CancellationToken cancellation) =>
        Granted(await _questions.AcquireAsync(1, cancellation), "questions");

    public async Task<IDisposable> Download(CancellationToken cancellation) =>
        Granted(await _downloads.AcquireAsync(1, cancellation), "downloads");

    public IDisposable Watch() => Granted(_watches.AttemptAcquire(), "watchers");

    public IDisposable Job() => Granted(_jobs.AttemptAcquire(), "jobs");

    public IDisposable Body(long bytes) => Granted(_bodies.AttemptAcquire((int)(bytes / 1024) + 1), "rows to store");

    public void Dispose() => Array.ForEach([_questions, _downloads, _watches, _jobs, _bodies], limiter => limiter.Dispose());

    private static ConcurrencyLimiter Limiter(int atOnce, int waiting = 0) => new(new() { PermitLimit = atOnce, QueueLimit = waiting });

    private static RateLimitLease Granted(RateLimitLease lease, string what) => lease.IsAcquired
        ? lease
        : throw new ProblemException(StatusCodes.Status429TooManyRequests, $"The silo has too many {what} at the moment. Try again.");
}
