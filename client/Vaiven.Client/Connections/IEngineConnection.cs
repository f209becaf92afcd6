namespace Vaiven.Client.Connections;

/// <summary>Carries calls to the grains. A connection may run a call again, so every call must be safe to repeat.</summary>
internal interface IEngineConnection : IAsyncDisposable
{
    Task<T> Call<T>(Func<IGrainFactory, Task<T>> call, CancellationToken cancellation);
}

internal static class EngineCalls
{
    public static Task Call(this IEngineConnection engine, Func<IGrainFactory, Task> call, CancellationToken cancellation) => engine.Call(
        async grains =>
        {
            await call(grains);
            return true;
        },
        cancellation);

    public static Task<T> Catalog<T>(this IEngineConnection engine, Func<ICatalogGrain, Task<T>> call, CancellationToken cancellation) =>
        engine.Call(grains => call(grains.GetGrain<ICatalogGrain>(0)), cancellation);

    public static Task<T> Dataset<T>(
        this IEngineConnection engine, string name, Func<IDatasetGrain, Task<T>> call, CancellationToken cancellation) =>
        engine.Call(grains => call(grains.GetGrain<IDatasetGrain>(name)), cancellation);
}
