using Vaiven.Cli.Shell;
using Vaiven.Client.Fleet;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Fleet;

namespace Vaiven.Cli.Fleet;

internal static class FleetCommands
{
    public static Command Create() =>
        new VaivenCommand("fleet", "Where vehicles are, who is speeding, and what happened earlier", "fleet vehicles", "fleet alerts")
        {
            Vehicles(),
            ListCommand.Of(
                FleetRequests.Frames, Table, glimpse: null, "fleet frames --vehicle 20000534", "fleet frames --speeding --format csv"),
            QuestionCommand.Of(FleetRequests.Track, Show, "fleet track 20000534 --from 2013-07-01 --to 2013-07-01"),
            Alerts(),
            ListCommand.Of(FleetRequests.Hours, Table, glimpse: null, "fleet hours --owner \"Owner 53\" --format csv"),
        };

    public static QuestionCommand Vehicles() => QuestionCommand.Of(
        FleetRequests.Vehicles,
        (list, _, output) => Table(list.Rows).WriteTo(output),
        "fleet vehicles --owner \"Owner 53\"",
        "fleet vehicles --box=-8.7,41.1,-8.5,41.2 --watch");

    public static QuestionCommand Alerts() =>
        QuestionCommand.Of(FleetRequests.Alerts, Show, "fleet alerts --kind speeding", "fleet alerts --watch");

    private static TextTable<Frame> Table(IReadOnlyList<Frame> frames) => new TextTable<Frame>(frames)
        .Text("Vehicle", frame => frame.Vehicle)
        .Text("Owner", frame => frame.Owner)
        .Text("Time", frame => Shown.Time(frame.Time))
        .Number("Lat (°)", frame => frame.Lat, "F5")
        .Number("Lon (°)", frame => frame.Lon, "F5")
        .Text("Road", frame => frame.Road ?? frame.RoadClass)
        .Number("Speed (km/h)", frame => frame.SpeedKmh, "0.#")
        .Number("Limit (km/h)", frame => frame.LimitKmh)
        .Number("Temperature (°C)", frame => frame.Temperature, "0.#")
        .Number("Black spot (m)", frame => frame.BlackSpotMetres)
        .Text("Note", frame => frame.Jump ? "jump" : frame.Speeding ? "speeding" : null);

    private static TextTable<DayHours> Table(IReadOnlyList<DayHours> days) => new TextTable<DayHours>(days)
        .Text("Vehicle", day => day.Vehicle)
        .Text("Owner", day => day.Owner)
        .Text("Day", day => $"{day.Day:O}")
        .Number("Driving (h)", day => day.DrivingHours, "F2")
        .Number("Rest (h)", day => day.RestHours, "F2");

    private static void Show(Track track, Arguments _, TextWriter output)
    {
        Table(track.Rows).WriteTo(output);
        output.WriteLine(Messages.Printable($"Vehicle {track.Vehicle}: {track.DistanceKm:N1} km. Stops: {track.Stops.Count}."));
        new TextTable<TrackStop>(track.Stops)
            .Text("Stopped", stop => Shown.Time(stop.Start))
            .Number("For (min)", stop => (stop.End - stop.Start).TotalMinutes)
            .Number("Lat (°)", stop => stop.Lat, "F5")
            .Number("Lon (°)", stop => stop.Lon, "F5")
            .WriteTo(output);
    }

    private static void Show(AlertList alerts, Arguments _, TextWriter output) => new TextTable<Alert>(alerts.Rows)
        .Text("Start", alert => Shown.Time(alert.Start))
        .Text("End", alert => Shown.Time(alert.End) ?? "under way")
        .Text("Vehicle", alert => alert.Vehicle)
        .Text("Owner", alert => alert.Owner)
        .Text("Kind", alert => FleetMessages.Word(alert.Kind))
        .Text("Figures", alert => alert.Kind switch
        {
            AlertKind.Speeding =>
                $"{alert.SpeedKmh:0} km/h where {alert.LimitKmh} is allowed{(alert.Road is null ? "" : $", {alert.Road}")}",
            AlertKind.BlackSpot => $"{alert.BlackSpotMetres:N0} m from {alert.BlackSpot!.Road ?? "it"}"
                + (alert.Approaching == true ? ", heading towards it" : ""),
            AlertKind.Temperature => $"{alert.Temperature:0.#} °C",
            AlertKind.DrivingTime => $"{alert.DrivingHours:0.#} h without a break",
            _ => alert.Geofence,
        })
        .WriteTo(output);
}
