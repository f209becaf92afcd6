using DuckDB.NET.Data;

namespace Vaiven.LoadTests.Trips;

/// <summary>The same work in DuckDB, on every core. Its timed load does less than Vaiven's: it keeps repeats, and drops rejects.</summary>
internal static class DuckDbPeer
{
    public static void Ingest(string csv, string parquet) => Scalar($$"""
        COPY (
            SELECT taxi, driver, pickup, dropoff, miles, from_lon, from_lat, to_lon, to_lat, payment, fare, tip, total
            FROM read_csv({{Quoted(csv)}}, header = false, auto_detect = false, columns = {
                taxi: 'VARCHAR', driver: 'VARCHAR', pickup: 'TIMESTAMP', dropoff: 'TIMESTAMP', seconds: 'INTEGER', miles: 'DOUBLE',
                from_lon: 'DOUBLE', from_lat: 'DOUBLE', to_lon: 'DOUBLE', to_lat: 'DOUBLE', payment: 'VARCHAR',
                fare: 'DOUBLE', surcharge: 'DOUBLE', tax: 'DOUBLE', tip: 'DOUBLE', tolls: 'DOUBLE', total: 'DOUBLE'})
            WHERE taxi IS NOT NULL AND dropoff > pickup AND dropoff <= pickup + INTERVAL 24 HOUR
                AND least(from_lon, to_lon) >= -74.916578 AND greatest(from_lon, to_lon) < -73.120778
                AND greatest(from_lat, to_lat) <= 41.477182778 AND least(from_lat, to_lat) > 40.129715978
                AND (from_lon <> to_lon OR from_lat <> to_lat) AND total > 0 AND fare >= 0 AND tip >= 0
                AND payment NOT IN ('NOC', 'DIS', 'UNK')
        ) TO {{Quoted(parquet)}} (FORMAT parquet, COMPRESSION zstd)
        """);

    public static string CleanAndDistinctRows(string parquet) =>
        Scalar($"SELECT count(*) || ' ' || (SELECT count(*) FROM (SELECT DISTINCT * FROM {Quoted(parquet)})) FROM {Quoted(parquet)}");

    /// <summary>The ten busiest routes at the newest drop-off with two others near it, as "from>to:trips" with spaces between.</summary>
    public static string TopRoutes(string parquet) => Scalar($"""
        WITH newest AS (SELECT DISTINCT * FROM {Quoted(parquet)} WHERE dropoff >= (SELECT max(dropoff) - INTERVAL 3 HOUR FROM {Quoted(parquet)})),
        clock AS (
            SELECT max(dropoff) AS t FROM (SELECT dropoff, lag(dropoff, 2) OVER (ORDER BY dropoff) AS witness FROM newest)
            WHERE witness >= dropoff - INTERVAL 30 MINUTE),
        routes AS (
            SELECT {X("from_lon")} AS x1, {Y("from_lat")} AS y1, {X("to_lon")} AS x2, {Y("to_lat")} AS y2, count(*) AS trips, max(dropoff) AS latest
            FROM newest, clock WHERE pickup >= t - INTERVAL 30 MINUTE AND dropoff <= t
            GROUP BY ALL ORDER BY trips DESC, latest DESC, x1, y1, x2, y2 LIMIT 10)
        SELECT string_agg(concat(x1, '.', y1, '>', x2, '.', y2, ':', trips), ' ' ORDER BY trips DESC, latest DESC, x1, y1, x2, y2) FROM routes
        """);

    private static string X(string lon) => $"(round({lon} * 1e7)::BIGINT * 100 + 74916578000) // 5986000 + 1";

    private static string Y(string lat) => $"(41477182778 - round({lat} * 1e7)::BIGINT * 100) // 4491556 + 1";

    private static string Quoted(string path) => $"'{path.Replace("'", "''", StringComparison.Ordinal)}'";

    private static string Scalar(string sql)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:;autoinstall_known_extensions=false");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return $"{command.ExecuteScalar()}";
    }
}
