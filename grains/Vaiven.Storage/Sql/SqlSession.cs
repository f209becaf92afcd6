using System.Data.Common;
using System.Globalization;

namespace Vaiven.Storage.Sql;

/// <summary>Statements within one transaction. Every interpolated value becomes a parameter, never a part of the SQL.</summary>
internal sealed class SqlSession(DbTransaction transaction) : IDisposable
{
    // A statement in a loop is prepared once.
    private readonly Dictionary<string, DbCommand> _commands = new(ReferenceEqualityComparer.Instance);

    /// <summary>Returns the number of rows changed.</summary>
    public Task<int> Execute(FormattableString statement) => Bind(statement).ExecuteNonQueryAsync();

    public async Task<List<T>> Query<T>(FormattableString statement, Func<DbDataReader, T> read)
    {
        var rows = new List<T>();
        await using var reader = await Bind(statement).ExecuteReaderAsync();
        while (await reader.ReadAsync())
            rows.Add(read(reader));
        return rows;
    }

    /// <summary>For the schema's own statements, which hold no values.</summary>
    public async Task Script(string statements)
    {
        await using var command = NewCommand(statements);
        await command.ExecuteNonQueryAsync();
    }

    public void Dispose()
    {
        foreach (var command in _commands.Values)
            command.Dispose();
    }

    private DbCommand Bind(FormattableString statement)
    {
        if (!_commands.TryGetValue(statement.Format, out var command))
        {
            string[] names = [.. Enumerable.Range(0, statement.ArgumentCount).Select(i => $"@p{i}")];
            _commands[statement.Format] = command = NewCommand(string.Format(CultureInfo.InvariantCulture, statement.Format, names));
            foreach (var name in names)
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = name;
                command.Parameters.Add(parameter);
            }
        }
        for (var i = 0; i < statement.ArgumentCount; i++)
            command.Parameters[i].Value = statement.GetArgument(i) ?? DBNull.Value;
        return command;
    }

    private DbCommand NewCommand(string text)
    {
        var command = transaction.Connection!.CreateCommand();
        command.Transaction = transaction;
        command.CommandText = text;
        return command;
    }
}
