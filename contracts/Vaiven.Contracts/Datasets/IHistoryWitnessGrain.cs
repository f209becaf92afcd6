namespace Vaiven.Contracts.Datasets;

/// <summary>Tells a joining silo whether a running one sees the file that it has just made. Its key is the file's name.</summary>
[Alias("IHistoryWitnessGrain")]
internal interface IHistoryWitnessGrain : IGrainWithGuidKey
{
    [Alias("Look")]
    Task<(SiloAddress Witness, bool Sees)> Look();
}
