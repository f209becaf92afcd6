using Vaiven.Client.Connections;
using Vaiven.Contracts.Ingest;
using Vaiven.Formats.Input;
using Vaiven.Formats.Tables;

namespace Vaiven.Client.Ingest;

/// <summary>Loads files into a reference table, in one step.</summary>
internal sealed class TableIngest(IEngineConnection engine, string dataset, string table, bool replace)
{
    /// <summary>When the table is to be replaced and a file fails, nothing is changed.</summary>
    public async Task<IngestReport> Run(IEnumerable<InputFile> inputs, Func<Unpacked, Task<TableFile>> read, CancellationToken cancellation)
    {
        var (run, files) = (new IngestRun(inputs, progress: null), new List<TableFile>());
        await run.Load(async part => files.Add(await read(part)), cancellation);
        if (files.Count == 0 || (replace && run.HasErrors))
            return run.Report();

        StoredRow[] rows = [.. files.SelectMany(file => file.Rows)];
        await engine.Catalog(catalog => catalog.Ensure(dataset, grid: null), cancellation);
        var changed = await engine.Dataset(dataset, grain => grain.PutRows(table, rows, replace), cancellation);
        run.CountStored(rows.Length, changed.Count(isChanged => isChanged));

        var rejects = files.SelectMany(file => file.Rejects).ToList();
        rejects.ForEach(reject => run.CountRejected(reject.Why));
        await engine.Call(
            grains => grains.GetGrain<IDatasetGrain>(dataset).AddRejects(table, [.. rejects.Select(reject => reject.Row)]), cancellation);
        return run.Report();
    }
}
