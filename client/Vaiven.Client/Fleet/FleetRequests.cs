using NetTopologySuite.Geometries;
using Vaiven.Client.Access;
using Vaiven.Client.Datasets;
using Vaiven.Client.Ingest;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Fleet;

namespace Vaiven.Client.Fleet;

/// <summary>What the console and the HTTP API both offer for a fleet.</summary>
internal static class FleetRequests
{
    private const string NothingMatches =
        "No position matches. Names and ids are matched exactly, and \"vaiven status\" shows the times that the positions cover.";

    private static readonly Parameter<string?> Owner = TokensClient.OwnerParameter;
    private static readonly Parameter<int?> Top = DatasetRequests.Top;
    private static readonly Parameter<Moment?> From = Parameter.Time("from", "The earliest time");
    private static readonly Parameter<Moment?> To = ExportKind.Latest;
    private static readonly Parameter<string?> Vehicle = Parameter.Text("vehicle", "ID", "Only this vehicle");
    private static readonly Parameter<string?> Id = Parameter.Text("id", "ID", "The vehicle's id") with { IsPositional = true };
    private static readonly Parameter<bool?> Speeding = Parameter.Flag("speeding", "Only frames above the limit");
    private static readonly Parameter<bool?> NearBlackSpot = Parameter.Flag("near-black-spot", "Only frames that move near a black spot");

    private static readonly Parameter<AlertKind?> Kind = Parameter.Choice(
        "kind", "Only alerts of this kind", [.. Enum.GetValues<AlertKind>().Select(kind => (FleetMessages.Word(kind), kind))]);

    private static readonly Parameter<Box?> Within = new(
        "box", "W,S,E,N", "Only vehicles whose newest position is in this box", "west, south, east and north in degrees", Box.Parse);

    public static readonly IngestKind[] Tables =
    [
        .. Enum.GetValues<FleetTable>().Select(table => new IngestKind(
            FleetClient.NameOf(table),
            table is FleetTable.Roads or FleetTable.Geofences ? [IngestKind.Replace] : [IngestKind.Replace, .. IngestKind.ColumnNames],
            given => (dataset, inputs, _, stop) =>
                dataset.Fleet.IngestAsync(table, inputs, given.Is(IngestKind.Replace), IngestKind.LayoutOf(given), stop))),
    ];

    public static readonly Question<VehicleList> Vehicles = new("fleet vehicles", "The newest frame of each vehicle", Owner, Within, Top)
    {
        CanWatch = true,
        HasPlaces = true,
        Read = given => (dataset, stop) =>
            dataset.Fleet.VehiclesAsync(new() { Owner = given.Get(Owner), Box = given.Get(Within), Top = given.Get(Top) }, stop),
        Present = (list, _, _) => Placed(list, list.Rows, PointOf, list.Notes),
    };

    public static readonly LongList<Frame> Frames = new(
        "fleet frames",
        "Positions with their owner, road, limit and nearest black spot, by vehicle and time",
        [Vehicle, Owner, From, To, Speeding, NearBlackSpot],
        (given, dataset, stop) => dataset.Fleet.FramesAsync(
            Fill(new FrameQuestion { Speeding = given.Is(Speeding), NearBlackSpot = given.Is(NearBlackSpot) }, given), stop))
    {
        Shape = PointOf,
        WhyEmpty = _ => NothingMatches,
    };

    public static readonly Question<Track> Track =
        new("fleet track", "One vehicle's path, distance, stops and temperatures", Id, Owner, From, To)
        {
            HasPlaces = true,
            Read = given => (dataset, stop) => dataset.Fleet.Track(Fill(new FrameQuestion(), given) with { Vehicle = given.Get(Id) }, stop),
            Present = (track, _, _) => Placed(track, track.Rows, PointOf, track.Notes),
        };

    public static readonly Question<AlertList> Alerts =
        new("fleet alerts", "The alerts that were under way at some time in a range, by start", Kind, Vehicle, Owner, From, To, Top)
        {
            CanWatch = true,
            HasPlaces = true,
            Read = given => (dataset, stop) =>
                dataset.Fleet.AlertsAsync(Fill(new AlertQuestion { Kind = given.Get(Kind), Top = given.Get(Top) }, given), stop),
            Present = (list, _, _) => Placed(list, list.Rows, alert => new Point(alert.Lon, alert.Lat), list.Notes),
        };

    public static readonly LongList<DayHours> Hours = new(
        "fleet hours",
        "Driving and rest time by vehicle and day",
        [Vehicle, Owner, From, To],
        (given, dataset, stop) => dataset.Fleet.HoursAsync(Fill(new HoursQuestion(), given), stop))
    {
        WhyEmpty = _ => NothingMatches,
    };

    private static TQuestion Fill<TQuestion>(TQuestion blank, Arguments given)
        where TQuestion : FleetQuestion =>
        blank with { Vehicle = given.Get(Vehicle), Owner = given.Get(Owner), From = given.Get(From), To = given.Get(To) };

    private static Answer Placed<TAnswer, TRow>(
        TAnswer answer, IReadOnlyList<TRow> rows, Func<TRow, Geometry?> shape, IReadOnlyList<string> notes) =>
        Answer.Of(answer, rows) with { Notes = notes, Shapes = () => Task.FromResult(rows.Select(shape)) };

    private static Geometry? PointOf(Frame frame) => new Point(frame.Lon, frame.Lat);
}
