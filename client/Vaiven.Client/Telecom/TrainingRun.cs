using System.Collections.Concurrent;
using Orleans.Runtime.Placement;
using Vaiven.Analytics.Telecom;
using Vaiven.Analytics.Telecom.Clustering;
using Vaiven.Client.Connections;
using Vaiven.Client.Ingest;
using Vaiven.Contracts.Telecom;

namespace Vaiven.Client.Telecom;

/// <summary>Drives one training: the shards give the antenna grains their vectors, and relays carry each step to them.</summary>
internal sealed class TrainingRun(
    IEngineConnection engine, EventScope scope, long events, TelecomTrainingOptions options, IProgress<WorkProgress>? progress)
{
    /// <summary>The progress at which the vectors are in place, and k-means begins.</summary>
    public const double Loaded = 0.9;

    private static readonly TimeSpan ReportEvery = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan TimeToRelease = TimeSpan.FromSeconds(3);

    private readonly Guid _run = Guid.NewGuid();
    private readonly ConcurrentQueue<Holdings> _handedOut = [];
    private Dictionary<string, string[]> _antennasBySilo = [];
    private double _share = Loaded;

    /// <summary>Null if an antenna lost its vectors. Those that it would load now may differ, so the sums so far are of no use.</summary>
    public async Task<StoredModel?> Fit(CancellationToken cancellation)
    {
        try
        {
            var all = await Load(cancellation);
            if (all.Pairs < options.K)
            {
                throw new VaivenException(FailureKind.Conflict, FormattableString.Invariant(
                    $"Pairs of a client and an antenna with {options.MinEvents:N0} or more events: {all.Pairs}, which is fewer than the ")
                        + $"{options.K} clusters. Load more events, or lower --min-events{(options.K > 2 ? " or --k" : "")}.");
            }

            return HomeAndWork.Model(await new KMeans(options, step => Take(step, cancellation)).Fit(all.Squares), options);
        }
        catch (VectorsLostException)
        {
            return null;
        }
        finally
        {
            // An antenna that this does not reach lets go by itself.
            using var limit = new CancellationTokenSource(TimeToRelease);
            await Task.WhenAll(AntennasBySilo().Select(silo => engine.Call(
                    grains => RelayOn(grains, silo.Key).Release(scope.Dataset.Key, _run, silo.Value), limit.Token)))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>The next call places the relay on that silo, if it is not active yet.</summary>
    private static IStepRelayGrain RelayOn(IGrainFactory grains, string silo)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, SiloAddress.FromParsableString(silo));
        return grains.GetGrain<IStepRelayGrain>(silo);
    }

    private IAntennaShardGrain Shard(IGrainFactory grains, int shard) => IAntennaShardGrain.Of(grains, scope.Dataset.Key, shard);

    private Dictionary<string, string[]> AntennasBySilo() => _handedOut.SelectMany(shard => shard.Holders)
        .GroupBy(holder => holder.Silo, holder => holder.Antenna)
        .ToDictionary(silo => silo.Key, silo => silo.ToArray());

    private async Task<Holdings> Load(CancellationToken cancellation)
    {
        var shards = Enumerable.Range(0, scope.Dataset.Shards);
        var loading = Task.WhenAll(shards.Select(async shard =>
        {
            var held = await engine.Call(grains => Shard(grains, shard).Distribute(_run, scope, options, cancellation), cancellation);
            _handedOut.Enqueue(held);
            return held;
        }));
        while (progress is not null && await Task.WhenAny(loading, Task.Delay(ReportEvery, CancellationToken.None)) != loading)
        {
            var read = await Task.WhenAll(shards.Select(shard => engine.Call(grains => Shard(grains, shard).Gathered(), cancellation)));
            progress.Report(new WorkProgress(read.Sum(), Math.Min(1, read.Sum() / (events + 1.0)) * 0.9 * Loaded));
        }

        var all = TrainingVectors.Together(await loading);
        _antennasBySilo = AntennasBySilo();
        progress?.Report(new WorkProgress(events, Loaded));
        return all;
    }

    private async Task<StepTally> Take(KMeansStep step, CancellationToken cancellation)
    {
        var tallies = await Task.WhenAll(_antennasBySilo.Select(silo => engine.Call(
            grains => RelayOn(grains, silo.Key).Relay(scope.Dataset.Key, _run, silo.Value, step), cancellation)));

        // Nobody knows how many rounds are left.
        progress?.Report(new WorkProgress(events, _share += (1 - _share) / 10));
        return TallySum.Of(tallies.Select(tally => tally ?? throw new VectorsLostException()));
    }

    private sealed class VectorsLostException : Exception;
}
