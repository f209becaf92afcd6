using DuckDB.NET.Data;

namespace Vaiven.LoadTests.Measuring;

/// <summary>DuckDB in this process, on every core.</summary>
internal sealed class DuckDb : IDisposable
{
    private readonly DuckDBConnection _connection = new("DataSource=:memory:;autoinstall_known_extensions=false");

    public DuckDb() => _connection.Open();

    public static string Quoted(string path) => $"'{path.Replace("'", "''", StringComparison.Ordinal)}'";

    public static string Once(string sql)
    {
        using var duck = new DuckDb();
        return duck.Scalar(sql);
    }

    public string Scalar(string sql)
    {
        using var command = _connection.CreateCommand();
        command.CommandText = sql;
        return FormattableString.Invariant($"{command.ExecuteScalar()}");
    }

    public void Dispose() => _connection.Dispose();
}
