using Vaiven.Analytics.Geo;
using Vaiven.Analytics.Hotspots;
using Vaiven.Analytics.Time;
using Vaiven.Contracts.Hotspots;
using static System.FormattableString;

namespace Vaiven.Grains.Hotspots;

/// <summary>What an answer says beside its rows, or instead of them.</summary>
internal static class HotspotNotes
{
    public static string NoTrips(TimeWindow? span, DatasetZone zone) => span is { } stored
        ? $"No trip began in that range. The data covers {zone.Describe(stored.From)} to {zone.Describe(stored.To)}."
        : "The dataset holds no trips yet. Load some with \"vaiven ingest trips FILE\".";

    public static string LeftOut(long trips, long stored, bool hasAreas) =>
        Invariant($"{trips:N0} of {stored:N0} trips are left out for a duration of 3 hours or more, ")
            + (hasAreas
                ? "a distance of 0 or of 100 miles or more, or a pickup outside the areas."
                : "or a distance of 0 or of 100 miles or more.");

    public static string NoModel(HotspotMethod method) => method == HotspotMethod.Density
        ? "No hotspots have been trained by density. Run \"vaiven hotspots train\"."
        : "No hotspots have been trained by the mixture. Run \"vaiven hotspots train --method mixture\".";

    public static string NoSuchHotspot(HotspotModel model, HotspotId id) =>
        model.Header is null ? NoModel(id.Method) : $"There is no hotspot {id}. \"vaiven hotspots list\" shows their ids.";

    /// <summary>Why none of some slots has a hotspot to show.</summary>
    public static string NoHotspots(HotspotModel model, Slot[] slots)
    {
        if (model.Header is null)
            return NoModel(model.Method);
        if (slots.Any(model.HasTrips))
            return "Every hotspot of that time is hidden. \"vaiven hotspots list --hidden\" shows them.";
        var nearest = Slot.All.Where(model.HasTrips).MinBy(trained => slots.Min(trained.HoursFrom));
        return $"Training had no trips for {(slots is [var only] ? $"{only}" : "that time")}. The nearest slot with hotspots is {nearest}. "
            + "Ask about another time, or train on more trips.";
    }

    public static string NoneInReach(HotspotModel model, Slot slot, GeoPoint driver, double radiusKm)
    {
        if (model.In(slot).Select(spot => spot.Found.Point).OrderBy(point => Earth.Metres(driver, point)).ToList() is not [var nearest, ..])
            return NoHotspots(model, [slot]);
        var km = Earth.Metres(driver, nearest) / 1000;
        return Invariant($"No hotspot of {slot} is within {radiusKm} km. ")
            + Invariant($"The nearest is {km:N1} km away, at {nearest.Lat:F5}, {nearest.Lon:F5}. ")
            + (km <= HotspotLimits.RadiusKm ? "Raise --radius-km." : "Check --lat and --lon: west and south are negative.");
    }
}
