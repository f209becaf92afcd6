using System.Globalization;
using Vaiven.Client.Events;
using Vaiven.Client.Requests;
using Vaiven.Client.Telecom;
using Vaiven.Contracts.Access;
using Vaiven.Contracts.Telecom;
using Vaiven.Silo.Access;
using Vaiven.Silo.Datasets;
using Vaiven.Silo.Http;
using Vaiven.Silo.Ingest;
using Vaiven.Silo.Telemetry;

namespace Vaiven.Silo.Telecom;

/// <summary>The routes and gauges of events and the telecom reports.</summary>
internal static class TelecomApi
{
    // CSV has no place for the count.
    private const string LeftOutHeader = "Vaiven-Rows-Left-Out";

    private static readonly Gauge Events = new("vaiven.telecom.events", "{event}", "Events in the hour up to the dataset's clock");
    private static readonly Gauge Antennas = new("vaiven.telecom.antennas", "{antenna}", "The antennas that had them");
    private static readonly Gauge Pairs = new("vaiven.telecom.model.pairs", "{pair}", "The pairs that the model was trained on");
    private static readonly Gauge Age = new("vaiven.telecom.model.age", "s", "The time since the model was trained, or NaN with none");

    public static void Map(Api api)
    {
        api.MapIngest(EventRequests.Ingest);
        api.MapExport(EventRequests.Export);
        Array.ForEach(TelecomRequests.Tables, api.MapIngest);
        api.MapQuestion(TelecomRequests.Train);
        api.MapQuestion(TelecomRequests.Model);
        api.MapPersonalList(TelecomRequests.Pairs);
        api.MapQuestion(TelecomRequests.Antennas);
        api.MapGroups(TelecomRequests.Segments);
        api.MapGroups(TelecomRequests.Flows);

        api.Gauges.AddForEachDataset(
            dataset => dataset.Spans.Events,
            (dataset, cancellation) => dataset.Telecom.Pulse(cancellation),
            (Events, pulse => pulse.Events),
            (Antennas, pulse => pulse.Antennas),
            (Pairs, pulse => pulse.ModelPairs),
            (Age, pulse => pulse.ModelAge?.TotalSeconds ?? double.NaN));
    }

    /// <summary>It is never a job, since any reader may see the result of one, and an admin's may have small groups.</summary>
    private static void MapGroups<TRow>(this Api api, Question<GroupReport<TRow>> question)
    {
        var operation = new Operation(
            Operation.NameOf(question.Name),
            $"{question.Summary}. Only the role admin may lower minGroup",
            AccessRule.For(Role.Read),
            [.. question.Parameters, question.HasPlaces ? Replies.FormatWithPlaces : Replies.Format])
        {
            Gives = question.HasPlaces ? [Replies.Csv, Replies.GeoJson] : [Replies.Csv],
        };
        api.Map(HttpMethod.Get, $"{Api.Dataset}/{question.Name.Replace(' ', '/')}", operation, async request =>
        {
            if (request.Given.Get(TelecomRequests.MinGroup) < GroupQuestion.UsualMinGroup && !request.MaySeeIndividuals())
            {
                throw new ProblemException(
                    StatusCodes.Status403Forbidden, $"A minGroup below {GroupQuestion.UsualMinGroup} needs a token with the role admin.");
            }

            var (ask, dataset) = (question.Read(request.Given), request.Dataset);
            var report = await request.Service<Admission>().Ask(() => ask(dataset, default), request.Cancellation);
            request.Http.Response.Headers[LeftOutHeader] = report.LeftOut.ToString(CultureInfo.InvariantCulture);
            await request.Reply(question.Present(report, request.Given, dataset));
        }).Produces<GroupReport<TRow>>();
    }
}
