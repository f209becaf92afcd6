using System.Collections.Concurrent;
using Vaiven.Storage;

namespace Vaiven.Grains.Datasets;

/// <summary>One table of each dataset as an index on this silo, rebuilt when the table's version moves.</summary>
internal sealed class TableCache<TIndex>(Store store, string table, Func<List<StoredRow>, TIndex> build)
{
    private readonly ConcurrentDictionary<string, Cached> _byDataset = new();

    /// <summary>A table that was never loaded gives the index of no rows. Questions that come at once share one build.</summary>
    public async Task<TIndex> Of(DatasetKey dataset)
    {
        var version = await store.Tables.Version(dataset.Name, table);
        var wanted = new Cached(dataset, version, new(() => Task.Run(async () =>
            build(version == 0 ? [] : await store.Tables.Rows(dataset.Name, table)))));
        var cached = _byDataset.AddOrUpdate(dataset.Name, wanted, (_, known) =>
            known.Dataset == dataset && known.Version >= version && !known.Index.Value.IsFaulted ? known : wanted);
        return await cached.Index.Value;
    }

    private sealed record Cached(DatasetKey Dataset, long Version, Lazy<Task<TIndex>> Index);
}
