using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Vaiven.Client.Ingest;
using Vaiven.Client.Jobs;
using Vaiven.Contracts.Jobs;
using Vaiven.Formats.Output;
using Vaiven.Silo.Http;

namespace Vaiven.Silo.Jobs;

internal delegate Task<JsonObject> JobWork(IProgress<WorkProgress> progress, CancellationToken cancellation);

/// <summary>Runs this silo's jobs. Their state is in the store, so any silo can tell of one, or ask for it to be cancelled.</summary>
internal sealed partial class JobRunner(TimeProvider time, IHostApplicationLifetime lifetime, ILogger<JobRunner> log) : IHostedService
{
    private static readonly TimeSpan ReportEvery = TimeSpan.FromMilliseconds(250);

    // Within the silo's time to drain, with some left to record how the job ended.
    private static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(25);

    private readonly ConcurrentDictionary<Task, bool> _running = [];

    public Task Run(JobsClient jobs, Job job, JobWork work, Func<Exception, string> explain)
    {
        var running = Task.Run(() => Follow(jobs, job, work, explain));
        _running[running] = true;
        return running.ContinueWith(ended => _running.TryRemove(ended, out _), TaskScheduler.Default);
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.WhenAll(_running.Keys).WaitAsync(cancellationToken);

    private async Task Follow(JobsClient jobs, Job job, JobWork work, Func<Exception, string> explain)
    {
        using var stop = new CancellationTokenSource();
        await using var draining = lifetime.ApplicationStopping.Register(() => stop.CancelAfter(TimeToFinish));
        var progress = new LatestProgress();
        var working = Task.Run(() => work(progress, stop.Token));
        while (await Task.WhenAny(working, Task.Delay(ReportEvery, time)) != working)
        {
            if (await Report(jobs, progress.Of(job)))
                await stop.CancelAsync();
        }

        try
        {
            var result = (await working).ToJsonString(AnswerJson.Settings);
            job = progress.Of(job) with { State = JobState.Done, Share = 1, Result = result };
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            job = lifetime.ApplicationStopping.IsCancellationRequested
                ? progress.Of(job) with { State = JobState.Failed, Error = "The silo that ran it was stopped. Start it again." }
                : progress.Of(job) with { State = JobState.Cancelled };
        }
        catch (Exception fault)
        {
            if (fault is not (VaivenException or ProblemException))
                LogFailed(fault, job.Id);
            job = progress.Of(job) with
            {
                State = JobState.Failed,
                Error = explain(fault),
                Result = (fault as ProblemException)?.Report?.ToJsonString(),
            };
        }
        await Report(jobs, job);
    }

    private async Task<bool> Report(JobsClient jobs, Job job)
    {
        try
        {
            return await jobs.Report(job, CancellationToken.None);
        }
        catch (VaivenException fault)
        {
            LogNotReported(fault.Message, job.Id);
            return false;
        }
    }

    [LoggerMessage(LogLevel.Error, "Job {Job} failed.")]
    private partial void LogFailed(Exception fault, string job);

    [LoggerMessage(LogLevel.Warning, "The state of job {Job} could not be stored. {Cause}")]
    private partial void LogNotReported(string cause, string job);

    private sealed class LatestProgress : IProgress<WorkProgress>
    {
        private volatile Tuple<WorkProgress> _latest = new(default);

        public void Report(WorkProgress value) => _latest = new(value);

        public Job Of(Job job) => _latest.Item1 is var (rows, share) ? job with { Rows = rows, Share = share } : job;
    }
}
