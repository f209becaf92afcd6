using Vaiven.Client.Ingest;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Access;
using Vaiven.Contracts.Ingest;
using Vaiven.Formats.Input;
using Vaiven.Formats.Output;
using Vaiven.Silo.Access;
using Vaiven.Silo.Http;
using Vaiven.Silo.Jobs;

namespace Vaiven.Silo.Ingest;

/// <summary>Rows in and rows out, for any stream or table.</summary>
internal static class IngestRoutes
{
    private const string Parquet = "application/vnd.apache.parquet";

    private static readonly Parameter<string?> FileName = new(
        "file-name", "NAME", "What the rejects call this body [default: request]", $"up to {InputLimits.IdLength} characters", name =>
            name.Length is > 0 and <= InputLimits.IdLength ? name : null);

    private static readonly Parameter<ExportFormat?> Format =
        Parameter.Choice<ExportFormat>("format", "The format of the reply [default: by the Accept header, or csv]");

    public static void MapIngest(this Api api, IngestKind kind)
    {
        var operation = new Operation(
            Operation.NameOf($"ingest {kind.Name}"),
            $"Load {kind.Name}; the reply comes once they are durable",
            AccessRule.For(Role.Ingest),
            [.. kind.Parameters, FileName])
        {
            Takes = [Replies.Csv, Replies.Json, "application/octet-stream"],
        };
        api.Map(HttpMethod.Post, $"{Api.Dataset}/{kind.Name}", operation, request => Ingest(request, kind))
            .Produces<IngestReport>()
            .Produces<JobStatus>(StatusCodes.Status202Accepted);
    }

    public static void MapExport(this Api api, ExportKind kind)
    {
        var operation = new Operation(
            Operation.NameOf($"export {kind.Name}"),
            $"The stored {kind.Name} in time order",
            AccessRule.For(kind.Role),
            ExportKind.Earliest,
            ExportKind.Latest,
            Format)
        {
            Gives = [Replies.Csv, Parquet],
        };
        api.Map(HttpMethod.Get, $"{Api.Dataset}/export/{kind.Name}", operation, request => Export(request, kind))
            .Produces(StatusCodes.Status200OK);
    }

    private static async Task Ingest(ApiRequest request, IngestKind kind)
    {
        var (dataset, load, isJob) = (request.Dataset, kind.Read(request.Given), JobApi.IsWanted(request));
        var name = request.Given.Get(FileName)
            ?? (IngestKind.LayoutOf(request.Given).VehicleFromFileName
                ? throw VaivenException.Invalid("Give --file-name too.")
                : "request");
        var admission = request.Service<Admission>();
        var body = await PostedBody.Read(request.Http.Request, name, admission, request.Cancellation);
        if (isJob)
        {
            await JobApi.Start(request, body, async (progress, stop) => (await Store(progress, stop)).Json());
            return;
        }

        // A sender that leaves does not stop it, so a body is stored whole or not at all.
        using (body)
            await request.Reply(await Store(progress: null, CancellationToken.None));

        async Task<Answer> Store(IProgress<WorkProgress>? progress, CancellationToken stop)
        {
            using var turn = await admission.Decoding(body.Bytes, stop);
            return Checked(await load(dataset, [body.File], progress, stop));
        }
    }

    private static Answer Checked(IngestReport report) => report.Errors is []
        ? Answer.Of(report)
        : throw new ProblemException(
            report.IsOverLimit ? StatusCodes.Status413PayloadTooLarge : StatusCodes.Status422UnprocessableEntity,
            string.Join(' ', report.Errors))
        {
            Report = AnswerJson.Of(report),
        };

    private static async Task Export(ApiRequest request, ExportKind kind)
    {
        var format = request.Given.Get(Format)
            ?? (request.Preferred([Replies.Csv, Parquet]) == Parquet ? ExportFormat.Parquet : ExportFormat.Csv);
        using var downloading = await request.Service<Admission>().Download(request.Cancellation);
        var response = request.Http.Response;
        response.ContentType = format == ExportFormat.Csv ? $"{Replies.Csv}; charset=utf-8" : Parquet;
        response.Headers.ContentDisposition =
            $"attachment; filename={request.Dataset.Name}-{kind.Name}.{format.ToString().ToLowerInvariant()}";

        var output = new ReplyStream(request.Http);
        await kind.From(request.Dataset)(output, ExportKind.Options(request.Given, format), progress: null, request.Cancellation);
        await output.FlushAsync(request.Cancellation);
    }
}
