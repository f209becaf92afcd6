using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Vaiven.Formats.Input;
using Vaiven.Tests.Client;
using Vaiven.Tests.Grains;

namespace Vaiven.Tests.Formats;

/// <summary>An ordinary file, however it was saved, gives the clean file's rows.</summary>
public sealed partial class SavedFileTests(OneSilo engine) : IClassFixture<OneSilo>, IDisposable
{
    private const string Clean = """
        medallion,pickup_datetime,dropoff_datetime,pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude,passenger_count,payment_type,fare_amount,tip_amount
        007,2013-01-02 00:00:07,2013-01-02 12:10:00,-73.956528,40.716,-73.96244,40.715008,1,1,3.5,0.88
        Núñez,2013-01-13 23:55:00,2013-01-14 00:02:59,-73.973145,40.752827,-73.965897,40.760445,2,CSH,1234.5,0

        """;

    private const string Expected = """
        007,,2013-01-02T00:00:07+00:00,2013-01-02T12:10:00+00:00,-73.956528,40.716,-73.96244,40.715008,,,,1,3.5,0.88,4.38,1,true
        Núñez,,2013-01-13T23:55:00+00:00,2013-01-14T00:02:59+00:00,-73.973145,40.752827,-73.965897,40.760445,,,,2,1234.5,0,1234.5,CSH,true

        """;

    private static readonly string[] Lines = Clean.TrimEnd().Split('\n');

    private static readonly Dictionary<string, Func<byte[]>> Ways = new()
    {
        ["clean"] = () => Utf8(Clean),
        ["UTF-8 mark"] = () => Utf8($"\uFEFF{Clean}"),
        ["UTF-16"] = () => Encoding.Unicode.GetBytes($"\uFEFF{Clean}"),
        ["UTF-16 big-endian, no mark"] = () => Encoding.BigEndianUnicode.GetBytes(Clean),
        ["Windows-1252"] = () => Encoding.Latin1.GetBytes(Clean),
        ["CR LF"] = () => Utf8(Clean.ReplaceLineEndings("\r\n")),
        ["CR"] = () => Utf8(Clean.ReplaceLineEndings("\r")),
        ["no final newline"] = () => Utf8(Clean.TrimEnd()),
        ["tabs"] = () => Utf8(Clean.Replace(',', '\t')),
        ["bars"] = () => Utf8(Clean.Replace(',', '|')),
        ["spaces"] = () => Utf8(Clean.Replace(",", "  ", StringComparison.Ordinal)),
        ["padding"] = () => Utf8(Clean.Replace(",", " , ", StringComparison.Ordinal)),
        ["sep line, decimal commas"] = () =>
            Utf8($"sep=;\n{Clean.Replace(',', ';').Replace('.', ',').Replace("1234,5", "1.234,50 €", StringComparison.Ordinal)}"),
        ["quoted, with a mark"] = () => Utf8("\uFEFF" + Rows(cells => cells.Select(cell => $"\"{cell}\""))),
        ["currency and thousands"] = () =>
            Utf8(Clean.Replace("1234.5", "\"$1,234.50\"", StringComparison.Ordinal).Replace("0.88", ".88", StringComparison.Ordinal)),
        ["floats"] = () => Utf8(Clean.Replace(",1,1,3.5,", ",1.0,1.0,3.4999999999999996e0,", StringComparison.Ordinal)),
        ["titles and blank rows"] = () => Utf8($"Trips, January\n,,,\n\n{Clean.Replace("\n", "\n,,\n \n", StringComparison.Ordinal)}"),
        ["joined by cat"] = () => Utf8($"\uFEFF{Lines[0]}\n{Lines[1]}\n\uFEFFsep=,\n{Lines[0]}\n{Lines[2]}\n"),
        ["reversed, with index and notes"] = () =>
            Utf8(Rows(cells => ["0", .. Enumerable.Reverse(cells), "5\" of rain", "\"two\nlines\""])),
        ["header spelling"] = () =>
            Utf8(
                $"Taxi ID,PICKUP DATETIME,Drop-off Tíme,Start_Lon,start lat,end_lng,EndLat,Passengers,Payment,Fare (USD),Tip\n{Lines[1]}\n{Lines[2].Replace("CSH", "csh", StringComparison.Ordinal)}\n"),
        ["day first"] = () => Times("dd/MM/yyyy HH:mm:ss"),
        ["month first, AM and PM"] = () => Times("M/d/yy h:mm:ss tt"),
        ["spaces, AM and PM"] = () => [.. Times("M/d/yyyy h:mm:ss tt").Select(character => character == ',' ? (byte)' ' : character)],
        ["month names"] = () => Times("dd-MMM-yyyy HH:mm:ss.fff"),
        ["short offset"] = () => Times(time => time.AddHours(1).ToString("s", CultureInfo.InvariantCulture) + ".000000+01"),
        ["Unix seconds"] = () => Times(time => $"{new DateTimeOffset(time, TimeSpan.Zero).ToUnixTimeSeconds()}"),
        ["Unix milliseconds"] = () => Times(time => $"{new DateTimeOffset(time, TimeSpan.Zero).ToUnixTimeMilliseconds()}"),
        ["Excel serials"] = () => Times(time => time.ToOADate().ToString("F6", CultureInfo.InvariantCulture)),
        ["gzip"] = () => IngestTests.Gzip(Clean),
        ["zip with a read-me"] = () => Zip(("README.txt", "About this data"), ("data/trips.csv", Clean), ("__MACOSX/._trips.csv", "x")),
        ["xlsx"] = Workbook,
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> WayNames => [.. Ways.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(WayNames))]
    public async Task Trips_SavedAnotherWay_GiveTheSameRowsFromAFileAndFromAPipe(string way)
    {
        await Check(InputFile.FromPath(_folder.Write("trips.dat", Ways[way]())));
        await Check(InputFile.FromStream("pipe", new MemoryStream(Ways[way]())));
    }

    [Theory]
    [InlineData("TIMESTAMP_NS", "DOUBLE", "snappy", "V1")]
    [InlineData("TIMESTAMP_MS", "DECIMAL(12, 7)", "zstd", "V2")]
    [InlineData("TIMESTAMPTZ", "DOUBLE", "gzip", "V2")]
    [InlineData("VARCHAR", "VARCHAR", "uncompressed", "V1")]
    public async Task Trips_AsAnotherProgramsParquet_GiveTheSameRows(string timeType, string numberType, string compression, string version)
    {
        DuckDb.Scalar($"""
            SET TimeZone = 'UTC';
            COPY (
                SELECT medallion, payment_type AS "Payment_Type", COLUMNS('datetime')::{timeType}, COLUMNS('itude|amount|count')::{numberType}, NULL AS trip_distance, [1, 2] AS stops
                FROM read_csv('{_folder.Write("clean.csv", Clean)}', all_varchar = true)
            ) TO '{_folder["trips.bin"]}' (FORMAT parquet, COMPRESSION {compression}, PARQUET_VERSION {version})
            """);

        await Check(InputFile.FromPath(_folder["trips.bin"]));
    }

    [Fact]
    public async Task DateOrder_ToldOnlyLateInTheFile_HoldsForItsFirstRows()
    {
        var early = Enumerable.Range(1, 30_000).Select(fare => $"02/01/2013 10:00,02/01/2013 10:05,1,2,{fare}\n");
        var dataset = await engine.NewDataset();

        await dataset.Load($"pickup,dropoff,from_zone,to_zone,fare\n{string.Concat(early)}13/01/2013 10:00,13/01/2013 10:05,1,2,5\n");

        Assert.Equal(new DateTime(2013, 1, 2, 10, 5, 0), (await dataset.Trips.RoutesAsync()).At!.Value.DateTime);
    }

    [Fact]
    public async Task StrayQuote_CostsOnlyItsRow()
    {
        var report = await (await engine.NewDataset())
            .Load($"{Lines[0]}\nx,\"2013-01\n{Lines[1]}\n\"B\",{Lines[2][6..]}\n{Lines[2]}\n{Lines[2][..^4]}");

        Assert.Equal((3, 2), (report.Accepted, report.Reasons["malformed"]));
    }

    [Fact]
    public async Task Fuzz_DamagedFiles_AreLoadedOrRefusedAndEveryRejectIsKept()
    {
        var random = new Random(5);
        var samples = Ways.Values.Select(way => way()).ToArray();
        for (var round = 0; round < Seeded.Rounds(300); round++)
        {
            var bytes = samples[round % samples.Length].ToList();
            for (var edits = random.Next(1, 6); edits > 0 && bytes.Count > 1; edits--)
            {
                var at = random.Next(bytes.Count);
                bytes.RemoveRange(at, Math.Min(bytes.Count - at, random.Next(10) == 0 ? 1000 : random.Next(3)));
                bytes.InsertRange(
                    at, random.Next(2) == 0 ? [(byte)random.Next(256)] : random.GetItems("\"\r\n,;-.:09e "u8, random.Next(3)));
            }
            var dataset = await engine.NewDataset();

            var report = await dataset.Trips.IngestAsync([InputFile.FromPath(_folder.Write("damaged", [.. bytes]))]);

            Assert.Equal(report.Rejected, await dataset.RejectsAsync().CountAsync());
            Assert.Equal(report.Accepted, await dataset.Trips.ExportAsync(Stream.Null));
        }
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Rows(Func<string[], IEnumerable<string>> change) =>
        string.Concat(Lines.Select(line => string.Join(',', change(line.Split(','))) + "\n"));

    private static byte[] Times(string format) => Times(time => time.ToString(format, CultureInfo.InvariantCulture));

    private static byte[] Times(Func<DateTime, string> show) =>
        Utf8(IsoTime().Replace(Clean, time => show(DateTime.Parse(time.Value, CultureInfo.InvariantCulture))));

    internal static byte[] Zip(params (string Name, string Text)[] entries)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in entries)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(Utf8(text));
            }
        }
        return packed.ToArray();
    }

    private static byte[] Workbook()
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var rows = Lines.Select(line => $"<row>{string.Concat(line.Split(',').Select(Cell))}</row>");
        return Zip(
            ("_rels/.rels", Links($"<Relationship Id='r' Type='{Relations}/officeDocument' Target='xl/workbook.xml'/>")),
            ("xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='Trips' sheetId='1' r:id='a'/></sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", Links(
                $"<Relationship Id='a' Type='{Relations}/worksheet' Target='sheet.xml'/><Relationship Id='b' Type='{Relations}/styles' Target='styles.xml'/>")),
            ("xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22' applyNumberFormat='1'/></cellXfs></styleSheet>"),
            ("xl/sheet.xml", $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>"));

        static string Links(string links) =>
            $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}</Relationships>";

        static string Cell(string text) => IsoTime().IsMatch(text)
            ? FormattableString.Invariant($"<c s='1'><v>{DateTime.Parse(text, CultureInfo.InvariantCulture).ToOADate()}</v></c>")
            : text.Contains('.', StringComparison.Ordinal) ? $"<c><v>{text}</v></c>" : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
    }

    [GeneratedRegex(@"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d")]
    private static partial Regex IsoTime();

    private async Task Check(InputFile file)
    {
        var dataset = await engine.NewDataset();

        var report = await dataset.Trips.IngestAsync([file]);

        Assert.True(report.Errors.Count == 0, string.Concat(report.Errors));
        Assert.Equal(2, report.Read);
        Assert.Equal(Expected, (await dataset.ExportCsv()).Split('\n', 2)[1]);
    }
}
