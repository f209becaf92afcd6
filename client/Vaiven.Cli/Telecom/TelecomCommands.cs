using Vaiven.Cli.Shell;
using Vaiven.Client.Telecom;

namespace Vaiven.Cli.Telecom;

internal static class TelecomCommands
{
    public static Command Create() => new VaivenCommand(
        "telecom", "Where clients live and work, when antennas are busy, and who uses them", "telecom train", "telecom antennas --top 20")
    {
        QuestionCommand.Of(
            TelecomRequests.Train, TelecomViews.Show, "telecom train", "telecom train --k 3 --min-events 10 --from 2012-08-01"),
        Model(),
        ListCommand.Of(TelecomRequests.Pairs, TelecomViews.Table, TelecomViews.Glimpse, "telecom pairs --client C001"),
        Antennas(),
        Segments(),
        Flows(),
    };

    public static QuestionCommand Model() => QuestionCommand.Of(TelecomRequests.Model, TelecomViews.Show, "telecom model");

    public static QuestionCommand Antennas() => QuestionCommand.Of(
        TelecomRequests.Antennas,
        TelecomViews.Show,
        "telecom antennas --top 20 --watch",
        "telecom antennas --by hour-of-week --antenna A2623",
        "telecom antennas --city Centre --format geojson");

    public static QuestionCommand Segments() => QuestionCommand.Of(
        TelecomRequests.Segments, TelecomViews.Show, "telecom segments --by age", "telecom segments --by level --city Centre --label home");

    public static QuestionCommand Flows() =>
        QuestionCommand.Of(TelecomRequests.Flows, TelecomViews.Show, "telecom flows --by city", "telecom flows --format geojson");
}
