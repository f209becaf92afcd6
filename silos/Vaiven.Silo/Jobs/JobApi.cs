using System.Security.Cryptography;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Jobs;
using Vaiven.Formats.Output;
using Vaiven.Silo.Access;
using Vaiven.Silo.Http;

namespace Vaiven.Silo.Jobs;

/// <summary>Long work as a job. A token sees and cancels the jobs that its role could have started.</summary>
internal static class JobApi
{
    private const string Path = $"{Api.Dataset}/jobs";

    private static readonly Parameter<string?> Id = Parameter.Text("id", "ID", "The job's id") with { IsPositional = true };

    public static void Map(Api api)
    {
        api.Map(HttpMethod.Get, Path, new("listJobs", "The last day's jobs, newest first and without results", AccessRule.AnyToken),
                async request => await request.Reply(Answer.List([.. (await Visible(request, id: null)).Select(JobStatus.Of)])))
            .Produces<Listing<JobStatus>>();
        api.Map(HttpMethod.Get, Path, new("job", "A job's progress, and its result once it is done", AccessRule.AnyToken, Id),
                async request => await request.Reply(Answer.Of(JobStatus.Of(await Named(request)))))
            .Produces<JobStatus>();
        api.Map(
            HttpMethod.Delete, Path, new("cancelJob", "Ask a job to stop; its state tells when it has", AccessRule.AnyToken, Id), Cancel)
            .Produces<JobStatus>(StatusCodes.Status202Accepted);
    }

    /// <summary>Whether the request has <c>Prefer: respond-async</c> (RFC 7240).</summary>
    /// <remarks>A job does not record an owner, so a token for one gets its answer at once.</remarks>
    public static bool IsWanted(ApiRequest request) => request.Token?.Owner is null
        && request.Http.Request.Headers.GetCommaSeparatedValues("Prefer").Contains("respond-async", StringComparer.OrdinalIgnoreCase);

    /// <summary>Replies 202 with the job's place. What it holds is disposed when the work ends, or fails to start.</summary>
    public static async Task Start(ApiRequest request, IDisposable? holds, JobWork work)
    {
        var (dataset, operation, token) = (request.Dataset, request.Operation, request.Token);
        var job = new Job(
            RandomNumberGenerator.GetHexString(16, lowercase: true),
            dataset.Name,
            operation.Name,
            operation.Rule.Role!.Value,
            DateTimeOffset.FromUnixTimeMilliseconds(request.Service<TimeProvider>().GetUtcNow().ToUnixTimeMilliseconds()));
        IDisposable? admitted = null;
        var running = Task.CompletedTask;
        try
        {
            admitted = request.Service<Admission>().Job();
            await dataset.Jobs.Report(job, CancellationToken.None);
            running = request.Service<JobRunner>().Run(dataset.Jobs, job, work, fault => Problems.Explain(fault, operation, token).Detail);
        }
        finally
        {
            _ = running.ContinueWith(_ => Array.ForEach([admitted, holds], held => held?.Dispose()), TaskScheduler.Default);
        }

        request.Http.Response.Headers.Location = $"{Api.Root}/datasets/{dataset.Name}/jobs/{job.Id}";
        await Accepted(request, job);
    }

    private static Task Accepted(ApiRequest request, Job job) =>
        Results.Json(AnswerJson.Of(JobStatus.Of(job)), AnswerJson.Settings, statusCode: StatusCodes.Status202Accepted)
            .ExecuteAsync(request.Http);

    private static async Task Cancel(ApiRequest request)
    {
        var job = await Named(request);
        await request.Dataset.Jobs.Cancel(job.Id, request.Cancellation);
        await Accepted(request, job);
    }

    private static async Task<Job> Named(ApiRequest request) => (await Visible(request, request.Given.Get(Id))).FirstOrDefault()
        ?? throw new ProblemException(StatusCodes.Status404NotFound, "There is no such job. Jobs are kept for a day.");

    private static async Task<IEnumerable<Job>> Visible(ApiRequest request, string? id) =>
        (await request.Dataset.Jobs.Find(id, request.Cancellation))
            .Where(job => request.Token is not { } token || AccessRule.For(job.Role).Objection(token, job.Dataset) is null);
}
