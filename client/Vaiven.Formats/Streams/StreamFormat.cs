using Vaiven.Analytics.Time;
using Vaiven.Contracts.Ingest;
using Vaiven.Formats.Input;
using Vaiven.Formats.Tables;

namespace Vaiven.Formats.Streams;

/// <summary>What reading a row depends on, beside the row.</summary>
internal sealed record ReadContext(DatasetZone Zone, Grid? Grid, UnixTime Now, byte[]? Owner, SpeedUnit SpeedUnit = default);

/// <summary>Reads and cleans the row that a field reader is at. It adds it to a batch, or says why it cannot.</summary>
internal delegate Rejection? RowDecoder(FieldReader fields, RowBatch into);

/// <summary>All that a stream adds to the shared reader: its fields, and how they become a clean row.</summary>
internal abstract class StreamFormat
{
    public abstract StreamSchema Schema { get; }

    public abstract TableLayout Layout { get; }

    /// <summary>The decoder is used by several threads at once.</summary>
    public abstract RowDecoder Decoder(ReadContext context);

    /// <summary>Whether a file with these columns may decide the dataset's grid.</summary>
    public virtual bool NeedsGrid(ColumnMap columns) => false;

    /// <summary>The position that a well-formed row offers for choosing a grid.</summary>
    public virtual GeoPoint? GridSample(FieldReader fields) => null;
}
