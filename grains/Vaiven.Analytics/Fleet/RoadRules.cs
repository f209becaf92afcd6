using Vaiven.Contracts.Fleet;
using Vaiven.Contracts.Positions;

namespace Vaiven.Analytics.Fleet;

/// <summary>A limit in km/h, which is <see cref="PostedLimit.None"/> where there is none.</summary>
internal readonly record struct Limit(int Kmh, LimitSource Source);

/// <summary>What is posted for one direction of a way.</summary>
internal readonly record struct Signs(int? General, int? Bus, int? Truck);

/// <summary>All that decides who may go how fast on a way. A map has few different ones, so its ways share them.</summary>
internal sealed record RoadRules(string Class, bool AllowsForward, bool AllowsBackward, Signs Forward, Signs Backward)
{
    private static readonly int[] Motorway = [120, 100, 90];
    private static readonly int[] OpenRoad = [90, 90, 80];
    private static readonly int[] Street = [50, 50, 50];
    private static readonly int[] LivingStreet = [20, 20, 20];

    public static bool IsRoad(string? highway) => DefaultsOf(highway) is not null;

    /// <summary>Whether a tag bears on a road's limit or its name.</summary>
    public static bool Matters(string key) => key is "highway" or "oneway" or "junction" or "name" or "ref"
        || (key.StartsWith("maxspeed", StringComparison.Ordinal)
        && key.Split(':').Skip(1).All(part => part is "forward" or "backward" or "hgv" or "bus"));

    public static Limit OffRoad(VehicleType type) => new(Motorway[(int)type], LimitSource.NoRoad);

    public static RoadRules Of(IReadOnlyDictionary<string, string> tags, Func<string, int?> parse)
    {
        var isImplied = tags["highway"] == "motorway" || tags.GetValueOrDefault("junction") is "roundabout" or "circular";
        var (forward, backward) = tags.GetValueOrDefault("oneway") switch
        {
            "yes" or "true" or "1" => (true, false),
            "-1" or "reverse" => (false, true),
            null => (true, !isImplied),
            _ => (true, true),
        };
        return new RoadRules(tags["highway"], forward, backward, SignsFor(":forward"), SignsFor(":backward"));

        Signs SignsFor(string direction) =>
            new(Posted("maxspeed", direction), Posted("maxspeed:bus", direction), Posted("maxspeed:hgv", direction));

        int? Posted(string key, string direction) => Read(key + direction) ?? Read(key);

        int? Read(string key) => tags.TryGetValue(key, out var value) ? parse(value) : null;
    }

    public Limit LimitFor(VehicleType type, bool isForward)
    {
        var signs = isForward ? Forward : Backward;
        var own = type switch { VehicleType.Bus => signs.Bus, VehicleType.Truck => signs.Truck, _ => null };
        if ((own ?? signs.General) is not { } posted)
            return new Limit(DefaultsOf(Class)![(int)type], LimitSource.Class);
        var most = type == VehicleType.Car ? PostedLimit.None : Motorway[(int)type];
        return new Limit(Math.Min(Math.Min(posted, signs.General ?? posted), most), LimitSource.Posted);
    }

    // Spain's, for a car, a bus and a truck.
    private static int[]? DefaultsOf(string? highway) => highway switch
    {
        "motorway" or "motorway_link" => Motorway,
        "trunk" or "primary" or "secondary" or "tertiary" or "unclassified" => OpenRoad,
        "trunk_link" or "primary_link" or "secondary_link" or "tertiary_link" => OpenRoad,
        "residential" or "service" or "track" or "road" => Street,
        "living_street" => LivingStreet,
        _ => null,
    };
}
