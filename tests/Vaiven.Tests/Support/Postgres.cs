[assembly: AssemblyFixture(typeof(Postgres))]

namespace Vaiven.Tests.Support;

/// <summary>One PostgreSQL for all the tests that need a database, started by the first of them.</summary>
public sealed class Postgres : IAsyncDisposable
{
    private static readonly Lazy<Task<PostgresServer>> Shared = new(PostgresServer.Create);

    public async ValueTask DisposeAsync()
    {
        if (Shared.IsValueCreated)
            await (await Shared.Value).DisposeAsync();
    }

    internal static Task<PostgresServer> Server()
    {
        Require();
        return Shared.Value;
    }

    internal static async Task<string> NewDatabase(string options = "") => await (await Server()).NewDatabase(options);

    internal static void Require() => Installed.Require("PostgreSQL's server", PostgresServer.Programs is not null);
}
