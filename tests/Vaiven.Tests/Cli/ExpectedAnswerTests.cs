namespace Vaiven.Tests.Cli;

public class ExpectedAnswerTests
{
    [Fact]
    public async Task Trips_EveryCase_GivesTheExpectedAnswers() =>
        await Parallel.ForEachAsync(await ExpectedAnswers.Read("trips"), async (item, _) =>
        {
            using var folder = new TempFolder();
            await ExpectedAnswers.Check(item, arguments => Command.Json(folder, arguments));
        });
}
