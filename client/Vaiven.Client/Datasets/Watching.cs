using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using Vaiven.Client.Connections;
using Vaiven.Formats.Output;

namespace Vaiven.Client.Datasets;

/// <summary>Follows any answer. The watcher pulls, so a slow one skips answers and never holds up ingest.</summary>
internal static class Watching
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    public static async IAsyncEnumerable<TAnswer> Changes<TAnswer>(
        IEngineConnection engine,
        string dataset,
        TimeProvider time,
        Func<CancellationToken, Task<TAnswer>> ask,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Interval, time);
        var (seen, shown) = (default(string), default(JsonObject));
        do
        {
            // The revision is read first, so rows that arrive during the question cause another.
            var revision = await engine.Dataset(dataset, grain => grain.Revision(), cancellation);
            if (revision == seen)
                continue;
            seen = revision;

            var answer = await ask(cancellation);
            var json = AnswerJson.Of(answer);
            if (!JsonNode.DeepEquals(json, shown))
                yield return answer;
            shown = json;
        }
        while (await timer.WaitForNextTickAsync(cancellation));
    }
}
