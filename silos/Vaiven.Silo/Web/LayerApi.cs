using System.Text.Json.Nodes;
using NetTopologySuite.IO;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Access;
using Vaiven.Contracts.Layers;
using Vaiven.Formats.Output;
using Vaiven.Silo.Access;
using Vaiven.Silo.Http;

namespace Vaiven.Silo.Web;

/// <summary>A dataset's tables as GeoJSON, for a map's background.</summary>
internal static class LayerApi
{
    private const int MostFeatures = 50_000;

    private static readonly Parameter<Box?> Within = new(
        "box", "W,S,E,N", "Only what reaches into this box", "west, south, east and north in degrees", Box.Parse);

    private static readonly Parameter<int?> Top =
        Parameter.Whole("top", $"The most features to give; the main roads come first [default: {MostFeatures}]", most: MostFeatures);

    public static void Map(Api api)
    {
        Map(api, "areas", Layer.Areas);
        Map(api, "roads", Layer.Roads);
        Map(api, "black-spots", Layer.BlackSpots);
        Map(api, "geofences", Layer.Geofences);
    }

    private static void Map(Api api, string table, Layer layer)
    {
        // A fence may be the yard of another owner.
        var rule = AccessRule.For(Role.Read) with { KeepsToOwner = layer != Layer.Geofences };
        var operation = new Operation(Operation.NameOf($"list {table}"), $"The loaded {table.Replace('-', ' ')}", rule, Within, Top)
        {
            Gives = [Replies.GeoJson],
        };
        api.Map(HttpMethod.Get, $"{Api.Dataset}/{table}", operation, request => Reply(request, layer)).Produces(StatusCodes.Status200OK);
    }

    private static async Task Reply(ApiRequest request, Layer layer)
    {
        using var downloading = await request.Service<Admission>().Download(request.Cancellation);
        var features = await request.Client.Layer(
            request.Dataset.Name, layer, request.Given.Get(Within), request.Given.Get(Top) ?? MostFeatures, request.Cancellation);
        await request.ReplyWithFeatures(features.Select(feature => AnswerGeoJson.Feature(
            new JsonObject { ["name"] = feature.Name, ["class"] = feature.Class }, new WKBReader().Read(feature.Wkb))));
    }
}
