using Vaiven.Analytics.Fleet;
using Vaiven.Analytics.Time;
using Vaiven.Contracts.Fleet;
using Vaiven.Grains.Datasets;
using Vaiven.Storage;

namespace Vaiven.Grains.Fleet;

/// <summary>This silo's indexes of the fleet's tables.</summary>
internal sealed class FleetIndexes(Store store)
{
    private readonly TableCache<Dictionary<string, string>> _owners =
        new(store, FleetTables.Owners, rows => rows.ToDictionary(row => row.Key, FleetTables.ReadOwner));

    private readonly TableCache<Dictionary<string, Registration>> _vehicles =
        new(store, FleetTables.Vehicles, rows => rows.ToDictionary(row => row.Key, FleetTables.ReadRegistration));

    private readonly TableCache<BlackSpotIndex> _blackSpots =
        new(store, FleetTables.BlackSpots, rows => new BlackSpotIndex(rows.Select(FleetTables.ReadBlackSpot)));

    private readonly TableCache<RoadIndex> _roads = new(
        store, FleetTables.Roads, rows => new RoadIndex(rows.SelectMany(FleetTables.ReadWays)));

    public TableCache<GeofenceIndex> Geofences { get; } =
        new(store, FleetTables.Geofences, rows => new GeofenceIndex(rows.Select(FleetTables.ReadGeofence)));

    public async Task<Enrichment> Of(Dataset dataset) => new(
        DatasetZone.Named(dataset.TimeZone),
        await _owners.Of(dataset.Key),
        await _vehicles.Of(dataset.Key),
        await _blackSpots.Of(dataset.Key),
        await _roads.Of(dataset.Key));
}
