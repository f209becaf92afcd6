using Vaiven.Cli.Access;
using Vaiven.Cli.Datasets;
using Vaiven.Cli.Demo;
using Vaiven.Cli.Fleet;
using Vaiven.Cli.Ingest;
using Vaiven.Cli.Serving;
using Vaiven.Cli.Shell;
using Vaiven.Cli.Trips;
using Vaiven.Client.Fleet;
using Vaiven.Client.Geo;
using Vaiven.Client.Positions;
using Vaiven.Client.Trips;

return await CommandLine.Run(
    args,
    DemoCommand.Create(),
    IngestCommand.Create([TripRequests.Ingest, PositionRequests.Ingest, AreaRequests.Ingest, .. FleetRequests.Tables]),
    TripCommands.Routes(),
    TripCommands.Profit(),
    TripCommands.Taxi(),
    TripCommands.Cell(),
    FleetCommands.Create(),
    RejectsCommand.Create(),
    ExportCommand.Create(TripRequests.Export, PositionRequests.Export),
    DatasetCommands.Create(),
    StatusCommand.Create(),
    ServeCommand.Create(),
    TokenCommands.Create());
