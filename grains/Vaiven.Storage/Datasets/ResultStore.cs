using Vaiven.Storage.Sql;

namespace Vaiven.Storage.Datasets;

/// <summary>The stamp says what the content was worked out from, so that its reader can tell whether it still holds.</summary>
internal sealed record StoredResult(string Stamp, byte[] Content);

/// <summary>Results that are slow to work out. Any of them can be deleted, at the cost of that time.</summary>
internal sealed class ResultStore(Database database)
{
    public Task<StoredResult?> Find(DatasetKey dataset, string name) => database.Read(async sql => (await sql.Query(
        $"SELECT stamp, content FROM results WHERE dataset_id = {dataset.Id} AND name = {name}",
        row => new StoredResult(row.GetString(0), row.GetFieldValue<byte[]>(1)))).SingleOrDefault());

    /// <summary>It gives up quietly, since a full disk or a dropped dataset is no reason to withhold an answer.</summary>
    public Task Keep(DatasetKey dataset, string name, StoredResult result) => database.Write(sql => sql.Execute($"""
        INSERT INTO results (dataset_id, name, stamp, content) VALUES ({dataset.Id}, {name}, {result.Stamp}, {result.Content})
        ON CONFLICT (dataset_id, name) DO UPDATE SET stamp = excluded.stamp, content = excluded.content
        """)).ContinueWith(written => _ = written.Exception, TaskScheduler.Default);
}
