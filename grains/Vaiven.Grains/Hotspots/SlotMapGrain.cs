using Vaiven.Analytics.Hotspots;
using Vaiven.Analytics.Hotspots.Density;
using Vaiven.Contracts.Hotspots;

namespace Vaiven.Grains.Hotspots;

/// <summary>
/// It is apart from its slot, so that slots never wait for each other. When a silo comes or goes, Orleans deactivates
/// grains on the others, and each then takes no call until those under way have ended: a cycle would wait for ever.
/// </summary>
[GrainType("slotMap"), Reentrant, HashBasedPlacement, CollectionAgeLimit(Minutes = 2)]
internal sealed class SlotMapGrain(HotspotSources sources, TrainingCores cores) : TrainingGrain(sources, cores), ISlotMapGrain
{
    private Task<EarningsDot[]>? _dots;

    public Task<EarningsDot[]> Dots(DatasetKey dataset, GeoPoint origin, SlotHours hours) => _dots = Once(
        _dots, () => WithPickups("map", dataset, hours, pickups => DensityHotspots.Dots(pickups, new LocalPlane(origin))));
}
