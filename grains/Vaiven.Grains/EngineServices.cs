using Microsoft.Extensions.DependencyInjection;
using Vaiven.Analytics.Geo;
using Vaiven.Contracts.Events;
using Vaiven.Contracts.Positions;
using Vaiven.Grains.Datasets;
using Vaiven.Grains.Fleet;
using Vaiven.Grains.Hotspots;
using Vaiven.Grains.Positions;
using Vaiven.Grains.Streams;
using Vaiven.Grains.Telecom;
using Vaiven.Grains.Traffic;
using Vaiven.Grains.Trips;
using Vaiven.Storage;
using Vaiven.Storage.Datasets;
using Vaiven.Storage.Streams;

namespace Vaiven.Grains;

internal static class EngineServices
{
    /// <summary>Adds what the grains need. The caller keeps the store, and closes it after the silo has stopped.</summary>
    public static IServiceCollection AddVaivenEngine(this IServiceCollection services, Store store, EngineOptions options) => services
        .AddSingleton(store)
        .AddSingleton(options)
        .AddSingleton(TimeProvider.System)
        .AddSingleton(new DuplicateIndexCache(options.DuplicateIndexBytes))
        .AddSingleton(new TableCache<AreaIndex>(store, Area.Table, rows => new AreaIndex(rows.Select(AreaRows.Decode))))
        .AddSingleton<FleetIndexes>()
        .AddSingleton<GraphCores>()
        .AddSingleton<StreamSources>()
        .AddSingleton<HotspotSources>()
        .AddSingleton<TrainingCores>()
        .AddSingleton<TelecomSources>()
        .AddSingleton(TripStream.Definition)
        .AddSingleton(new StreamDefinition(EventColumns.Schema, [AntennaGrain.Kind]))
        .AddSingleton(new StreamDefinition(PositionColumns.Schema, [VehicleGrain.Kind, TileGrain.Kind]));
}
