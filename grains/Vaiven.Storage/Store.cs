using Vaiven.Storage.Datasets;
using Vaiven.Storage.Sql;
using Vaiven.Storage.Streams;

namespace Vaiven.Storage;

/// <summary>Everything that is durable: a SQL database for the catalog, journal and tables, and a folder of Parquet.</summary>
internal sealed class Store : IDisposable
{
    private readonly Database _database;

    private Store(Database database, string historyFolder)
    {
        _database = database;
        History = new HistoryFolder(historyFolder);
        Datasets = new DatasetCatalog(database);
        Tables = new TableStore(database);
        Rejects = new RejectLog(database);
        Partitions = new PartitionCatalog(database);
    }

    public DatasetCatalog Datasets { get; }

    public TableStore Tables { get; }

    public RejectLog Rejects { get; }

    public PartitionCatalog Partitions { get; }

    public HistoryFolder History { get; }

    /// <summary>Creates or migrates the schema. The store owns the database from here on.</summary>
    public static async Task<Store> Open(Database database, string historyFolder)
    {
        try
        {
            await StoreFormat.Apply(database);
            return new Store(database, historyFolder);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    public void Dispose() => _database.Dispose();
}
