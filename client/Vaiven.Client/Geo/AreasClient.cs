using Vaiven.Client.Connections;
using Vaiven.Client.Ingest;
using Vaiven.Contracts.Ingest;
using Vaiven.Formats.Geo;
using Vaiven.Formats.Input;

namespace Vaiven.Client.Geo;

/// <summary>A dataset's areas: polygons that name cells, and that name and draw TLC zones.</summary>
public sealed class AreasClient
{
    private readonly IEngineConnection _engine;
    private readonly string _dataset;

    internal AreasClient(IEngineConnection engine, string dataset) => (_engine, _dataset) = (engine, dataset);

    /// <summary>
    /// Loads GeoJSON or shapefiles. An area replaces the stored one with the same <c>LocationID</c>, or else the same name.
    /// </summary>
    /// <param name="inputs">Files, folders or streams.</param>
    /// <param name="replace">Replaces the whole table in one step. If a file fails, nothing is changed.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public async Task<IngestReport> IngestAsync(
        IEnumerable<InputFile> inputs, bool replace = false, CancellationToken cancellationToken = default)
    {
        var run = new IngestRun(inputs, progress: null);
        var files = new List<AreaFile>();
        await run.Load(
            async part =>
            {
                if (!AreaFile.IsSidecar(part.File))
                    files.Add(await AreaFile.Read(part, cancellationToken));
                else if (!part.IsOneOfSeveral && run.Files == 1)
                    throw VaivenException.BadInput("it is a part of a shapefile. Give the .shp file.");
            },
            cancellationToken);
        if (files.Count == 0 || (replace && run.HasErrors))
            return run.Report();

        var areas = files.SelectMany(file => file.Areas).ToList();
        var rejects = files.SelectMany(file => file.Rejects).ToList();
        await _engine.Catalog(catalog => catalog.Ensure(_dataset, grid: null), cancellationToken);
        var changed = await _engine.Dataset(
            _dataset, dataset => dataset.PutAreas([.. areas.Select(area => area.Area)], replace), cancellationToken);
        await _engine.Call(
            grains => grains.GetGrain<IDatasetGrain>(_dataset).AddRejects(Area.Table, [.. rejects.Select(reject => reject.Row)]),
            cancellationToken);

        foreach (var (area, isChanged) in areas.Zip(changed))
            run.CountStored(area.Features, isChanged ? area.Features : 0);
        foreach (var (_, why) in rejects)
            run.CountRejected(why);
        return run.Report();
    }

    /// <summary>Where places lie: null for a zone that no loaded area draws.</summary>
    /// <param name="places">Cells such as <c>158.161</c>, and zones such as <c>zone 161</c>.</param>
    /// <param name="quarterCells">Whether the cells are on the 600 × 600 grid, as in profit under the DEBS rules.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    public async Task<IReadOnlyList<PlaceShape?>> ShapesAsync(
        IEnumerable<string> places, bool quarterCells = false, CancellationToken cancellationToken = default)
    {
        Place[] parsed = [.. places.Select(place => Place.Parse(place, Grid.CellsPerSide * (quarterCells ? 2 : 1)))];
        return await _engine.Dataset(_dataset, dataset => dataset.Shapes(parsed, quarterCells), cancellationToken);
    }
}
