using Vaiven.Client.Ingest;
using Vaiven.Client.Requests;
using Vaiven.Formats.Input;
using Vaiven.Formats.Positions;
using Vaiven.Formats.Tables;

namespace Vaiven.Client.Positions;

/// <summary>What the console and the HTTP API both offer for positions.</summary>
internal static class PositionRequests
{
    private static readonly Parameter<SpeedUnit?> Unit = new(
        "speed-unit", "km/h|mph|knots|m/s", "The unit of speeds that name none [default: km/h]", "km/h, mph, knots or m/s", text =>
            PositionFields.UnitNamed(TableLayout.Fold(text)));

    public static readonly StreamKind Ingest = new(
        PositionFormat.Instance,
        [.. IngestKind.Layout, Unit],
        given => IngestKind.LayoutOf(given) with { SpeedUnit = given.Get(Unit) ?? default });

    public static readonly ExportKind Export = new(StreamNames.Positions, dataset => dataset.Positions.ExportAsync);
}
