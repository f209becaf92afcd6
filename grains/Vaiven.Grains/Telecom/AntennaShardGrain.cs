using System.Globalization;
using Vaiven.Analytics.Telecom;
using Vaiven.Analytics.Telecom.Clustering;
using Vaiven.Contracts.Telecom;
using Vaiven.Grains.Streams;
using Vaiven.Grains.Telemetry;
using Vaiven.Storage;

namespace Vaiven.Grains.Telecom;

/// <summary>It stores nothing, and leaves memory with what it has gathered soon after its last question.</summary>
[GrainType("antennaShard"), HashBasedPlacement, CollectionAgeLimit(Minutes = 2)]
internal sealed class AntennaShardGrain(Store store, TelecomSources sources) : Grain, IAntennaShardGrain
{
    // A step keeps a thread busy, and membership needs the same pool.
    private const int AntennasAtOnce = 32;

    private string[] Key => field ??= this.GetPrimaryKeyString().Split('/');

    private VisitCache Cache => field ??= new VisitCache(GrainFactory, store, int.Parse(Key[1], CultureInfo.InvariantCulture));

    public Task<AntennaTally[]> Antennas(EventScope scope, StoredModel? model) => Study(
        scope, model, (visits, labels, _) => visits.Antennas().Select(antenna => AntennaReports.Tally(antenna, labels)).ToArray());

    public Task<PairPage> Pairs(EventScope scope, StoredModel? model, string? client, PairRow? after, int pageRows) =>
        Study(scope, model, (visits, labels, map) => PairPages.After(PairPages.Rows(visits, labels, map.CityOf, client), after, pageRows));

    public Task<EventCount[]> Clients(EventScope scope, StoredModel? model, PlaceLabel? label) =>
        Study(scope, model, (visits, labels, _) => Segments.ByClient(visits, labels, label));

    public Task<PairRow[]> Anchors(EventScope scope, StoredModel model) =>
        Study(scope, model, (visits, labels, map) => Flows.Anchors(PairPages.Rows(visits, labels, map.CityOf)).Values.ToArray());

    public async Task<Holdings> Distribute(Guid run, EventScope scope, TelecomTrainingOptions options, CancellationToken cancellation)
    {
        var visits = await Cache.In(scope, cancellation);
        var antennas = await Task.Run(() => visits.Antennas()
            .Select(antenna => (Id: antenna.Antenna, Vectors: TrainingVectors.Of(antenna, visits.Clients, options)))
            .Where(antenna => antenna.Vectors.Keys.Length > 0)
            .Select(antenna => (antenna.Id, antenna.Vectors, Held: TrainingVectors.Held(antenna.Id, antenna.Vectors)))
            .ToList());
        cancellation.ThrowIfCancellationRequested();
        EngineMetrics.FannedOut(AntennaGrain.Kind.Name, antennas.Count);
        return TrainingVectors.Together(await FanOut.Gather(antennas, AntennasAtOnce, async antenna =>
        {
            await Antenna(antenna.Id).Hold(run, antenna.Vectors);
            return antenna.Held;
        }));
    }

    public Task<long> Gathered() => Task.FromResult(Cache.Gathered);

    public async Task<StepTally?> Relay(Guid run, Holdings holders, KMeansStep step)
    {
        var sum = new TallySum();
        var held = await FanOut.Gather(
            holders.Antennas, AntennasAtOnce, async id => await Antenna(id).Step(run, step) is { } tally && sum.Add(tally) is not null);
        return held.Contains(false) ? null : sum.Total;
    }

    public Task Release(Guid run, Holdings holders) =>
        FanOut.Each(holders.Antennas.Length, FanOut.EntitiesAtOnce, i => Antenna(holders.Antennas[i]).Release(run));

    private IAntennaGrain Antenna(string id) => EntityKind<IAntennaGrain>.Grain(GrainFactory, DatasetKey.Parse(Key[0]), id);

    private async Task<T> Study<T>(EventScope scope, StoredModel? model, Func<ShardVisits, PairLabels, AntennaMap, T> study)
    {
        var (visits, map) = (await Cache.In(scope, CancellationToken.None), await sources.Map(scope.Dataset.Key));
        return await Task.Run(() => study(visits with { IsWanted = antenna => map.IsIn(scope, antenna) }, new PairLabels(model), map));
    }
}
