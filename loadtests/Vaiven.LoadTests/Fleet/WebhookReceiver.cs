using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using Vaiven.LoadTests.Cluster;

namespace Vaiven.LoadTests.Fleet;

/// <summary>A request that was answered 200, with the stopwatch's timestamp of its arrival.</summary>
internal sealed record Hook(NameValueCollection Headers, string Body, long Arrived)
{
    public JsonNode Json => JsonNode.Parse(Body)!;
}

/// <summary>An HTTP server on a free loopback port, which refuses connections until it is started.</summary>
internal sealed class WebhookReceiver : IDisposable
{
    public const string Secret = "a secret for loopback";

    private readonly HttpListener _listener = new();

    public string Url { get; } = $"http://127.0.0.1:{PostgresServer.FreePort()}/alerts/";

    public ConcurrentQueue<Hook> Received { get; } = [];

    public Func<Task<int>> Status { get; set; } = () => Task.FromResult(200);

    public string Settings(string name) => $"[webhook.{name}]\nurl = \"{Url}\"\nsecret = \"{Secret}\"\n";

    public WebhookReceiver Start()
    {
        _listener.Prefixes.Add(Url);
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
                _ = Answer(await _listener.GetContextAsync());
        });
        return this;
    }

    public void Dispose() => _listener.Close();

    private async Task Answer(HttpListenerContext request)
    {
        using var body = new StreamReader(request.Request.InputStream);
        var hook = new Hook(request.Request.Headers, await body.ReadToEndAsync(), Stopwatch.GetTimestamp());
        if ((request.Response.StatusCode = await Status()) == 200)
            Received.Enqueue(hook);
        request.Response.ContentLength64 = 0;
        request.Response.Close();
    }
}
