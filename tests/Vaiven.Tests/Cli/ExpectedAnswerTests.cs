namespace Vaiven.Tests.Cli;

public class ExpectedAnswerTests(TestApi api) : IClassFixture<TestApi>
{
    [Theory]
    [InlineData("trips")]
    [InlineData("fleet")]
    public async Task FirstCase_InTheConsole_GivesTheExpectedAnswers(string family)
    {
        using var folder = new TempFolder();
        await ExpectedAnswers.Check((await ExpectedAnswers.Read(family))[0], arguments => Command.Json(folder, arguments));
    }

    // A process for each command would take most of the time, and ServedTests holds the console to the API.
    [Theory]
    [InlineData("trips")]
    [InlineData("fleet")]
    [InlineData("traffic")]
    public async Task EveryCase_OverHttp_GivesTheExpectedAnswers(string family) => await ExpectedAnswers.CheckOverHttp(api.Http, family);
}
