namespace Vaiven.Contracts.Trips;

/// <summary>Answers questions about a dataset's trips by fanning out. Its key is the dataset's name.</summary>
[Alias("ITripQueryGrain")]
internal interface ITripQueryGrain : IGrainWithStringKey
{
    [Alias("Routes")]
    Task<RouteRanking> Routes(RouteQuestion question);

    [Alias("Profit")]
    Task<ProfitRanking> Profit(ProfitQuestion question);

    [Alias("Taxi")]
    Task<TaxiReport> Taxi(string taxi);

    [Alias("Cell")]
    Task<CellReport> Cell(Place place, int top);
}

/// <summary>The recent trips that start or end in one cell or zone.</summary>
[Alias("ICellGrain")]
internal interface ICellGrain : IEntityGrain
{
    /// <summary>Over the trips that start here, so that all cells together count each trip once.</summary>
    [Alias("TallyDepartures")]
    Task<TPartial> TallyDepartures<TPartial>(TripScan<TPartial> scan, LiveView view);

    [Alias("TallyAll")]
    Task<TPartial> TallyAll<TPartial>(TripScan<TPartial> scan, LiveView view);
}

/// <summary>One taxi's recent trips.</summary>
[Alias("ITaxiGrain")]
internal interface ITaxiGrain : IEntityGrain
{
    [Alias("Tally")]
    Task<TPartial> Tally<TPartial>(TripScan<TPartial> scan, LiveView view);
}
