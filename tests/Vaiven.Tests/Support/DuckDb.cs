using DuckDB.NET.Data;

namespace Vaiven.Tests.Support;

/// <summary>An independent reader and writer of Parquet and CSV.</summary>
internal static class DuckDb
{
    public static string Scalar(string sql)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:;autoinstall_known_extensions=false");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return FormattableString.Invariant($"{command.ExecuteScalar()}");
    }
}
