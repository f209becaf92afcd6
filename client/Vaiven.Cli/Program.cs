using Vaiven.Cli.Access;
using Vaiven.Cli.Datasets;
using Vaiven.Cli.Demo;
using Vaiven.Cli.Ingest;
using Vaiven.Cli.Serving;
using Vaiven.Cli.Shell;
using Vaiven.Cli.Trips;
using Vaiven.Client.Geo;
using Vaiven.Client.Trips;

return await CommandLine.Run(
    args,
    DemoCommand.Create(),
    IngestCommand.Create(TripRequests.Ingest, AreaRequests.Ingest),
    TripCommands.Routes(),
    TripCommands.Profit(),
    TripCommands.Taxi(),
    TripCommands.Cell(),
    RejectsCommand.Create(),
    ExportCommand.Create(TripRequests.Export),
    DatasetCommands.Create(),
    StatusCommand.Create(),
    ServeCommand.Create(),
    TokenCommands.Create());
