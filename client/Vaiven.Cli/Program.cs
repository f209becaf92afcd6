using Vaiven.Cli.Access;
using Vaiven.Cli.Datasets;
using Vaiven.Cli.Demo;
using Vaiven.Cli.Fleet;
using Vaiven.Cli.Hotspots;
using Vaiven.Cli.Ingest;
using Vaiven.Cli.Serving;
using Vaiven.Cli.Settings;
using Vaiven.Cli.Shell;
using Vaiven.Cli.Telecom;
using Vaiven.Cli.Traffic;
using Vaiven.Cli.Trips;
using Vaiven.Client.Events;
using Vaiven.Client.Fleet;
using Vaiven.Client.Geo;
using Vaiven.Client.Ingest;
using Vaiven.Client.Positions;
using Vaiven.Client.Telecom;
using Vaiven.Client.Trips;

StreamKind[] streams = [TripRequests.Ingest, PositionRequests.Ingest, EventRequests.Ingest];
IngestKind[] kinds = [.. streams, AreaRequests.Ingest, .. FleetRequests.Tables, .. TelecomRequests.Tables];
return await CommandLine.Run(
    args,
    DemoCommand.Create(),
    IngestCommand.Create(kinds),
    IngestCommand.Replay(streams),
    TripCommands.Routes(),
    TripCommands.Profit(),
    TripCommands.Taxi(),
    TripCommands.Cell(),
    HotspotCommands.Create(),
    HotspotCommands.Recommend(),
    FleetCommands.Create(),
    TrafficCommands.Create(),
    TelecomCommands.Create(),
    RejectsCommand.Create(),
    ExportCommand.Create(TripRequests.Export, PositionRequests.Export, EventRequests.Export),
    DatasetCommands.Create(),
    StatusCommand.Create(),
    ServeCommand.Create(kinds),
    SettingsCommands.Create(streams),
    TokenCommands.Create());
