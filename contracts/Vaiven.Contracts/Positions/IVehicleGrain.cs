namespace Vaiven.Contracts.Positions;

/// <summary>One vehicle's positions within the horizon. Its key is the dataset's key, a slash, and the vehicle's id.</summary>
[Alias("IVehicleGrain")]
internal interface IVehicleGrain : IEntityGrain
{
    [Alias("Scan")]
    Task<TPartial> Scan<TPartial>(Scan<TPartial> scan, LiveView view);
}
