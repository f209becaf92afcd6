namespace Vaiven.Contracts.Fleet;

/// <summary>The vehicles that are on the air, for gauges.</summary>
[GenerateSerializer, Immutable, Alias("FleetPulse")]
internal sealed record FleetPulse([property: Id(0)] int Vehicles, [property: Id(1)] int Speeding, [property: Id(2)] int NearBlackSpot);

/// <summary>Its key is the dataset's name. It is no query grain, so that scrapes do not count as questions.</summary>
[Alias("IFleetPulseGrain")]
internal interface IFleetPulseGrain : IGrainWithStringKey
{
    [Alias("Pulse")]
    Task<FleetPulse> Pulse();
}
