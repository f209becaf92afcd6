using System.Text.Json.Nodes;
using Vaiven.Contracts.Jobs;

namespace Vaiven.Formats.Output;

/// <summary>A job as users see it. Its share runs from 0 to 1, and its result is what the request would have answered.</summary>
internal sealed record JobStatus(
    string Id, string Kind, JobState State, DateTimeOffset StartedAt, long Rows, double? Share, JsonObject? Result, string? Error)
{
    public static JobStatus Of(Job job) => new(
        job.Id,
        job.Kind,
        job.State,
        job.StartedAt,
        job.Rows,
        job.Share,
        job.Result is null ? null : JsonNode.Parse(job.Result)!.AsObject(),
        job.Error);
}
