using Vaiven.Cli.Datasets;
using Vaiven.Cli.Demo;
using Vaiven.Cli.Ingest;
using Vaiven.Cli.Shell;
using Vaiven.Cli.Trips;

return await CommandLine.Run(
    args,
    DemoCommand.Create(),
    IngestCommand.Create(),
    RankingCommands.Routes(),
    RankingCommands.Profit(),
    EntityCommands.Taxi(),
    EntityCommands.Cell(),
    RejectsCommand.Create(),
    ExportCommand.Create(),
    DatasetCommands.Create(),
    StatusCommand.Create(),
    ServeCommand.Create());
