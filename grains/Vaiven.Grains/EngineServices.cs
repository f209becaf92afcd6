using Microsoft.Extensions.DependencyInjection;
using Vaiven.Grains.Geo;
using Vaiven.Grains.Streams;
using Vaiven.Grains.Trips;
using Vaiven.Storage;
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
        .AddSingleton<AreaCache>()
        .AddSingleton<StreamSources>()
        .AddSingleton(TripStream.Definition);
}
