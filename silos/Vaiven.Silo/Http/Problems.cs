using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;
using Vaiven.Contracts.Access;
using Vaiven.Formats.Output;

namespace Vaiven.Silo.Http;

/// <summary>A failure that only HTTP has a word for. An ingest's carries the report of what it stored before it.</summary>
internal sealed class ProblemException(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public JsonObject? Report { get; init; }
}

/// <summary>Turns every failure into problem details (RFC 9457) that name the cause.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> log)
{
    public const string MediaType = "application/problem+json";

    public static (int Status, string Detail) Explain(Exception fault, Operation? operation, Token? token) => fault switch
    {
        ProblemException problem => (problem.Status, InQueryTerms(fault.Message, operation)),
        BadHttpRequestException bad => (bad.StatusCode, fault.Message),

        // The engine's own words list the other datasets, which a token for one may not know of.
        VaivenException { Kind: FailureKind.NotFound } when token?.Dataset is { } own => (404, $"There is no dataset \"{own}\" yet."),
        VaivenException known => (StatusOf(known.Kind), InQueryTerms(fault.Message, operation)),
        OperationCanceledException => (503, "The silo is stopping."),
        _ => (500, "This is a fault in Vaiven. The silo's log says where."),
    };

    public static JsonObject Details(HttpContext http, Exception fault)
    {
        var (status, detail) = Explain(fault, http.GetEndpoint()?.Metadata.GetMetadata<Operation>(), http.Features.Get<Token>());
        var details = new JsonObject
        {
            ["type"] = "about:blank",
            ["title"] = ReasonPhrases.GetReasonPhrase(status),
            ["status"] = status,
            ["detail"] = detail,
            ["traceId"] = Activity.Current?.TraceId.ToString(),
        };
        if (fault is ProblemException { Report: { } report })
            details["report"] = report.DeepClone();
        return details;
    }

    public async Task InvokeAsync(HttpContext http)
    {
        (http.Response.Headers.XContentTypeOptions, http.Response.Headers.CacheControl) = ("nosniff", "no-store");
        try
        {
            await next(http);
            if (http.Response is { HasStarted: false, StatusCode: 404 or 405 })
                throw new ProblemException(
                    http.Response.StatusCode, $"There is no route for {http.Request.Method} {http.Request.Path}. See /openapi/v1.json.");
        }
        catch (Exception fault) when (!http.RequestAborted.IsCancellationRequested)
        {
            var details = Details(http, fault);
            if ((int)details["status"]! == StatusCodes.Status500InternalServerError)
                LogFailed(fault, http.GetEndpoint()?.DisplayName);

            // A reply that is cut short must not look whole.
            if (http.Response.HasStarted)
                http.Abort();
            else
                await Write(http.Response, details);
        }
    }

    private static Task Write(HttpResponse response, JsonObject details)
    {
        (response.StatusCode, response.ContentType, response.Headers.ContentDisposition) = ((int)details["status"]!, MediaType, default);
        if (response.StatusCode is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
            response.Headers.RetryAfter = "1";
        if (response.StatusCode == StatusCodes.Status401Unauthorized)
            response.Headers.WWWAuthenticate = "Bearer";
        return response.WriteAsync(details.ToJsonString(AnswerJson.Settings) + "\n");
    }

    private static int StatusOf(FailureKind kind) => kind switch
    {
        FailureKind.InvalidRequest => StatusCodes.Status400BadRequest,
        FailureKind.NotFound => StatusCodes.Status404NotFound,
        FailureKind.Conflict => StatusCodes.Status409Conflict,
        FailureKind.TooLarge => StatusCodes.Status413PayloadTooLarge,
        FailureKind.BadInput => StatusCodes.Status422UnprocessableEntity,
        FailureKind.Unavailable => StatusCodes.Status503ServiceUnavailable,
        _ => StatusCodes.Status500InternalServerError,
    };

    /// <summary>The engine's messages name options, which here are query parameters.</summary>
    private static string InQueryTerms(string message, Operation? operation) => OptionName().Replace(message, option =>
        option.Value == "--dataset" ? "the path"
        : operation?.Parameters.FirstOrDefault(parameter => parameter.Name == option.Value[2..]) is { } own ? $"?{own.QueryName}"
        : option.Value);

    [GeneratedRegex(@"(?<![\w""-])--[a-z]+(-[a-z]+)*")]
    private static partial Regex OptionName();

    [LoggerMessage(LogLevel.Error, "{Route} failed.")]
    private partial void LogFailed(Exception fault, string? route);
}
