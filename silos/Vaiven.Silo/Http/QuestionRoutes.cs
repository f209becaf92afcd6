using Microsoft.Extensions.Hosting;
using Vaiven.Client.Ingest;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Access;
using Vaiven.Formats.Output;
using Vaiven.Silo.Access;
using Vaiven.Silo.Jobs;

namespace Vaiven.Silo.Http;

/// <summary>A question as a route: answered at once, as a job, or again and again as server-sent events.</summary>
internal static class QuestionRoutes
{
    private const string EventStream = "text/event-stream";

    private static readonly TimeSpan KeepAliveEvery = TimeSpan.FromSeconds(10);

    private static readonly Parameter<bool?> Watch =
        Parameter.Flag(
            "watch", $"Send the answer as a server-sent event, and again each time that it changes; so does Accept: {EventStream}");

    public static void MapQuestion<TAnswer>(this Api api, Question<TAnswer> question)
    {
        var operation = new Operation(
            Operation.NameOf(question.Name),
            question.Summary,
            AccessRule.For(question.Writes ? Role.Admin : Role.Read),
            [.. question.Parameters, question.HasPlaces ? Replies.FormatWithPlaces : Replies.Format, .. Only(question.CanWatch, Watch)])
        {
            Gives = [Replies.Csv, .. Only(question.HasPlaces, Replies.GeoJson), .. Only(question.CanWatch, EventStream)],
        };
        var method = question.Writes ? HttpMethod.Post : HttpMethod.Get;
        api.Map(method, $"{Api.Dataset}/{question.Name.Replace(' ', '/')}", operation, request => Answer(request, question))
            .Produces<TAnswer>()
            .Produces<JobStatus>(StatusCodes.Status202Accepted);
    }

    public static void MapList<TRow>(this Api api, LongList<TRow> list)
    {
        var format = list.Shape is null ? Replies.Format : Replies.FormatWithPlaces;
        var operation = new Operation(Operation.NameOf(list.Name), list.Summary, AccessRule.For(Role.Read), [.. list.Parameters, format])
        {
            Gives = [Replies.Csv, .. Only(list.Shape is not null, Replies.GeoJson)],
        };
        api.Map(HttpMethod.Get, $"{Api.Dataset}/{list.Name.Replace(' ', '/')}", operation, async request =>
        {
            using var downloading = await request.Service<Admission>().Download(request.Cancellation);
            await request.Reply(list);
        }).Produces<Listing<TRow>>();
    }

    private static T[] Only<T>(bool condition, T item) => condition ? [item] : [];

    private static async Task Answer<TAnswer>(ApiRequest request, Question<TAnswer> question)
    {
        var (ask, given, dataset) = (question.Read(request.Given), request.Given, request.Dataset);
        var admission = request.Service<Admission>();
        if (given.Get(Watch) ?? (question.CanWatch && request.Preferred([Replies.Json, EventStream]) == EventStream))
        {
            using var watching = admission.Watch();
            await SendEvents(request, stop => dataset.Watch(ask, stop).Select(answer => question.Present(answer, given, dataset)));
        }
        else if (JobApi.IsWanted(request))
            await JobApi.Start(request, holds: null, async (progress, stop) => (await Once(progress, stop)).Json());
        else
        {
            // Long work takes a job's place even when its caller waits for it, so that it never keeps quick questions waiting.
            using var admitted = question.Doing is null ? null : admission.Job();
            await request.Reply(await Once(progress: null, request.Cancellation));
        }

        async Task<Answer> Once(IProgress<WorkProgress>? progress, CancellationToken stop) => question.Present(
            await (question.Doing is null ? admission.Ask(() => ask(dataset, default), stop) : ask(dataset.Telling(progress), stop)),
            given,
            dataset);
    }

    /// <summary>The next answer is asked for only once this one is sent, so a slow reader skips answers and holds nothing up.</summary>
    private static async Task SendEvents(ApiRequest request, Func<CancellationToken, IAsyncEnumerable<Answer>> watch)
    {
        if (request.FormatOf() == AnswerFormat.Csv)
            throw VaivenException.Invalid("Events are JSON or GeoJSON.");
        var response = request.Http.Response;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(
            request.Cancellation, request.Service<IHostApplicationLifetime>().ApplicationStopping);
        await using var answers = watch(stop.Token).GetAsyncEnumerator(stop.Token);
        var next = answers.MoveNextAsync().AsTask();
        try
        {
            await next;
            (response.ContentType, response.Headers["X-Accel-Buffering"]) = (EventStream, "no");
            while (true)
            {
                await ((Task)next).WaitAsync(KeepAliveEvery, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

                // A watch may outlive its token, or the time when none was needed.
                await Guard.Check(request.Http, stop.Token);
                var hasNews = next.IsCompleted && await next;
                await response.WriteAsync(hasNews ? $"data: {await request.JsonText(answers.Current)}\n\n" : ":\n\n", stop.Token);
                next = hasNews ? answers.MoveNextAsync().AsTask() : next;
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && response.HasStarted)
        {
        }
        catch (Exception fault) when (fault is VaivenException or ProblemException && response.HasStarted)
        {
            await response.WriteAsync($"event: problem\ndata: {Problems.Details(request.Http, fault).ToJsonString()}\n\n", stop.Token);
        }
        finally
        {
            await stop.CancelAsync();
            await ((Task)next).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
