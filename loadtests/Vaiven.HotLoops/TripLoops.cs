using System.Text;
using Vaiven.Analytics.Streams;
using Vaiven.Analytics.Time;
using Vaiven.Contracts.Trips;
using Vaiven.Formats.Input;
using Vaiven.Formats.Streams;
using Vaiven.Formats.Trips;
using Vaiven.Grains.Trips;
using Vaiven.LoadTests.Trips;
using Vaiven.Storage.Streams;

namespace Vaiven.HotLoops;

/// <summary>The way of a trip, from its line to a tally. Each figure is for one line of the generated file.</summary>
public class TripLoops
{
    private const int Lines = 50_000;

    private static readonly StreamSchema Schema = TripColumns.Schema;

    private readonly byte[] _csv = Encoding.ASCII.GetBytes(string.Join('\n', TripGenerator.Lines().Take(Lines)));
    private readonly RowBatch _rows = new(Schema);
    private byte[] _entry = [];
    private UnixTime _now;

    [GlobalSetup]
    public async Task Load()
    {
        await ParseAndClean();
        (_entry, _now) = (JournalCodec.Encode(_rows), _rows.Span.To);
    }

    [Benchmark(OperationsPerInvoke = Lines)]
    public async Task<int> ParseAndClean()
    {
        var input = new Unpacked(new MemoryFile("trips", _csv), Content.Text, IsOneOfSeveral: false);
        var file = await StreamFile.Open(input, TripFormat.Instance, new ReadOptions(), CancellationToken.None);
        _rows.Clear();
        await foreach (var block in file.Blocks(CancellationToken.None))
        {
            using (block)
                file.Decode(block, _rows, DatasetZone.Utc, Grid.NewYork, UnixTime.DistantFuture);
        }
        return _rows.Count;
    }

    [Benchmark(OperationsPerInvoke = Lines)]
    public int DropRepeats() => new SeenRows().Add(_rows).Count;

    [Benchmark(OperationsPerInvoke = Lines)]
    public async Task<long> WriteParquet()
    {
        using var file = new MemoryStream();
        await SegmentWriter.Write(file, Schema, _rows);
        return file.Length;
    }

    [Benchmark(OperationsPerInvoke = Lines)]
    public byte[] WriteJournal() => JournalCodec.Encode(_rows);

    [Benchmark(OperationsPerInvoke = Lines)]
    public int ReadJournal() => JournalCodec.Decode(Schema, _entry).Count;

    [Benchmark(OperationsPerInvoke = Lines)]
    public int GatherByTaxi()
    {
        var index = new EntityIndex(Schema, TripStream.Taxis.EntitiesOf);
        index.Add(_rows);
        return index.ActiveSince(UnixTime.DistantPast)!.Sum(taxi => index.RowsOf(taxi).Count);
    }

    [Benchmark(OperationsPerInvoke = Lines)]
    public int TallyRoutes() => new RouteScan(_now, TripRules.Standard).Over(_rows).Length;

    [Benchmark(OperationsPerInvoke = Lines)]
    public int FindLastTrips() => new LastTripScan(_now, TripRules.Standard, TimeWindow.Always, Taxis: null).Over(_rows).Length;
}
