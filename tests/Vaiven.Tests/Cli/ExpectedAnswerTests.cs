namespace Vaiven.Tests.Cli;

public class ExpectedAnswerTests
{
    [Theory]
    [InlineData("trips")]
    [InlineData("fleet")]
    public async Task EveryCase_GivesTheExpectedAnswers(string family) =>
        await Parallel.ForEachAsync(await ExpectedAnswers.Read(family), async (item, _) =>
        {
            using var folder = new TempFolder();
            await ExpectedAnswers.Check(item, arguments => Command.Json(folder, arguments));
        });
}
