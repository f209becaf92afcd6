using System.Collections.Concurrent;
using Vaiven.Analytics.Geo;
using Vaiven.Storage;
using Vaiven.Storage.Datasets;

namespace Vaiven.Grains.Geo;

/// <summary>Each dataset's areas as an index on this silo, rebuilt when the table's version moves.</summary>
internal sealed class AreaCache(Store store)
{
    private readonly ConcurrentDictionary<string, Cached> _byDataset = new();

    /// <summary>Null when no areas were ever loaded.</summary>
    public async Task<AreaIndex?> Of(DatasetKey dataset)
    {
        var version = await store.Tables.Version(dataset.Name, Area.Table);
        if (version == 0)
            return null;
        if (_byDataset.TryGetValue(dataset.Name, out var cached) && cached.Dataset == dataset && cached.Version == version)
            return cached.Index;

        var rows = await store.Tables.Rows(dataset.Name, Area.Table);
        var index = await Task.Run(() => new AreaIndex(rows.Select(AreaRows.Decode)));
        _byDataset[dataset.Name] = new Cached(dataset, version, index);
        return index;
    }

    private sealed record Cached(DatasetKey Dataset, long Version, AreaIndex Index);
}
