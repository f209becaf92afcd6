using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Loader;

namespace Vaiven.Tests;

/// <summary>The rules of docs/architecture.md, held against what each type really uses.</summary>
public class ArchitectureTests
{
    private const string Families = "Trips|Hotspots|Fleet|Traffic|Telecom";

    // The trips stream has two families. Hotspots may use its rows and its empty taxis, and none of the Trips family's work.
    private const string TripStream = @"^Vaiven\.Contracts\.Trips\.(TripColumns|TripEnd|Cents|EmptyTaxis?|IEmptyTaxiGrain)\b";

    private static readonly Assembly[] Product =
        [
            .. new[] { "Contracts", "Analytics", "Storage", "Grains", "Formats", "Client", "Silo" }
                .Select(name => Assembly.Load($"Vaiven.{name}")),
            Assembly.Load("vaiven"),
        ];

    private static readonly (string User, string Used)[] Uses =
    [
        .. new ArchLoader().LoadAssemblies(Product).Build().Types
            .Where(type => type.FullName.StartsWith("Vaiven.", StringComparison.Ordinal))
            .SelectMany(type => type.Dependencies.Select(dependency => (type.FullName, dependency.Target.FullName)))
            // The loader takes a method's type parameter for that of any class which has one of the same name.
            .Where(use => !use.Item2.Contains("+<T", StringComparison.Ordinal) || !use.Item2.EndsWith('>'))
            .Distinct(),
    ];

    [Theory]
    [InlineData(@"^Vaiven\.Analytics\.", @"^(Orleans\.|System\.(Net|Data)\.|System\.IO\.(File|Directory)|System\.(Console|TimeProvider)$)")]
    [InlineData(@"^Vaiven\.(Storage|Formats)\.", @"^Orleans\.")]
    [InlineData(@"^Vaiven\.Grains\.", @"^(Parquet\.|System\.Data\.|Microsoft\.Data\.)")]
    [InlineData(@"^Vaiven\.Cli\.", @"^(Orleans\.|Vaiven\.Storage\.|Vaiven\.Contracts\..*\.I\w+Grain$)")]
    [InlineData(@"^Vaiven\.(Storage|\w+\.(Streams|Tables|Input|Positions))\.", $@"^Vaiven\.\w+\.({Families})\.")]
    public void Layer_UsesNothingThatItMustNot(string users, string forbidden)
    {
        var uses = Uses.Where(use => Regex.IsMatch(use.User, users)).ToList();

        Assert.NotEmpty(uses);
        Assert.DoesNotContain(uses, use => Regex.IsMatch(use.Used, forbidden));
    }

    [Fact]
    public void Family_DoesNotReachIntoAnother() => Assert.DoesNotContain(Uses, use =>
        Family(use.User) is { } own && Family(use.Used) is { } other && own != other
            && !(own == "Hotspots" && Regex.IsMatch(use.Used, TripStream)));

    [Fact]
    public void Names_SayWhatTheyHold() =>
        Assert.DoesNotContain(Uses, use => Regex.IsMatch(use.User, @"(Utils?|Utilities|Helpers?|\.Common)(\.|$)"));

    [Fact]
    public void Engine_HasNoPublicTypes() => Assert.DoesNotContain(
        Product.SelectMany(assembly => assembly.GetExportedTypes()),
        type => Regex.IsMatch(type.FullName!, @"^Vaiven\.(Analytics|Storage|Grains|Silo|Cli)\."));

    private static string? Family(string type) =>
        Regex.Match(type, $@"^Vaiven\.\w+\.({Families})\.") is { Success: true } match ? match.Groups[1].Value : null;
}
