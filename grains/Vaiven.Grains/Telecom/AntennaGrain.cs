using Vaiven.Analytics.Telecom.Clustering;
using Vaiven.Contracts.Events;
using Vaiven.Contracts.Telecom;
using Vaiven.Grains.Streams;

namespace Vaiven.Grains.Telecom;

[GrainType("antenna"), HashBasedPlacement]
internal sealed class AntennaGrain(TimeProvider time) : EntityGrain(Kind, EventColumns.Schema), IAntennaGrain
{
    public static readonly EntityKind<IAntennaGrain> Kind = new("antenna", (rows, row, _) => rows.Utf8(EventColumns.Antenna, row));

    // Live events keep an antenna from being collected, so it lets go by itself of a training whose trainer has died.
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromMinutes(10);

    private readonly Dictionary<Guid, (HeldVectors Vectors, long LastUsed)> _runs = [];
    private IGrainTimer? _sweeper;

    public async Task<EventCount> Count(TimeWindow window, LiveView view) =>
        new(Entity, (await RowsSince(window.From, view)).Sum(rows => rows.Pick(row => window.Contains(rows.Time(row))).Count));

    public Task<Holdings> Hold(Guid run, PairVectors vectors)
    {
        _runs[run] = (new HeldVectors(vectors), time.GetTimestamp());
        _sweeper ??= this.RegisterGrainTimer(Sweep, AbandonedAfter, AbandonedAfter);
        var holder = new VectorHolder(Entity, GrainContext.Address.SiloAddress!.ToParsableString());
        return Task.FromResult(TrainingVectors.Held(holder, vectors));
    }

    public Task<StepTally?> Step(Guid run, KMeansStep step)
    {
        if (!_runs.TryGetValue(run, out var held))
            return Task.FromResult<StepTally?>(null);
        _runs[run] = held with { LastUsed = time.GetTimestamp() };
        return Task.FromResult(held.Vectors.Take(step));
    }

    public Task Release(Guid run)
    {
        _runs.Remove(run);
        return Task.CompletedTask;
    }

    private async Task Sweep()
    {
        foreach (var (run, _) in _runs.Where(run => time.GetElapsedTime(run.Value.LastUsed) >= AbandonedAfter).ToList())
            await Release(run);
    }
}
