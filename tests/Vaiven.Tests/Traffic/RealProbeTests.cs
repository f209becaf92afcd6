using System.Text.Json.Nodes;
using Vaiven.Client.Datasets;
using Vaiven.Formats.Input;

namespace Vaiven.Tests.Traffic;

/// <summary>Answers from igraph. They are asked of one running silo, since a process for each would take most of the time.</summary>
public sealed class RealProbeTests(TestApi api) : IClassFixture<TestApi>
{
    private DatasetClient? _dataset;

    [Fact]
    public async Task RealProbes_GiveTheExpectedAnswers()
    {
        foreach (var item in await ExpectedAnswers.Read("traffic"))
        {
            using var folder = new TempFolder();
            _dataset = null;
            await ExpectedAnswers.Check(item, arguments => Run(folder, arguments));
        }
    }

    private async Task<JsonNode> Run(TempFolder folder, string[] arguments)
    {
        switch (arguments)
        {
            case ["dataset", "create", _, "--time-zone", var zone]:
                _dataset = await api.Engine.NewDataset(zone);
                return new JsonObject();
            case ["ingest", "positions", .. var files] when _dataset is not null:
                return JsonNode.Parse(TestEngine.Json(await _dataset.Positions.IngestAsync(files.Select(InputFile.FromPath))))!;
            case ["traffic", var question, .. var options] when _dataset is not null:
                var query = string.Join('&', options.Chunk(2).Select(option => $"{option[0][2..]}={option[1]}"));
                return (await api.Http.Send($"GET {TestApi.PathOf(_dataset, $"traffic/{question}?{query}")}")).Json;
            default:
                return await Command.Json(folder, arguments);
        }
    }
}
