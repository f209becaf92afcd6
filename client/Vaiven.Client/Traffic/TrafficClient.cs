using Vaiven.Analytics.Traffic;
using Vaiven.Client.Connections;
using Vaiven.Client.Ingest;
using Vaiven.Contracts.Traffic;
using Vaiven.Formats.Traffic;

namespace Vaiven.Client.Traffic;

/// <summary>The graphs that a dataset's positions make, and its traffic now.</summary>
public sealed class TrafficClient
{
    private readonly IEngineConnection _engine;
    private readonly string _dataset;

    internal TrafficClient(IEngineConnection engine, string dataset) => (_engine, _dataset) = (engine, dataset);

    /// <summary>The size of each day's graph.</summary>
    public async Task<GraphList> GraphsAsync(
        GraphQuestion? question = null, IProgress<WorkProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        var rules = (question ??= new GraphQuestion()).Rules();
        var days = await Days(question, progress, cancellationToken);
        return List(days, await days.Sizes(rules, cancellationToken).Select(day => day.Size).ToListAsync(cancellationToken));
    }

    /// <summary>Writes the edges of each day's graph, and returns the sizes of what it wrote. The output is left open.</summary>
    public async Task<GraphList> ExportAsync(
        Stream output,
        GraphFormat format,
        GraphQuestion? question = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        var rules = (question ??= new GraphQuestion()).Rules();
        var (days, sizes) = (await Days(question, progress, cancellationToken), new List<GraphSize>());
        await EdgeWriter.Write(output, format, rules.CellE7, days.Graphs(rules, cancellationToken).Select(day =>
        {
            sizes.Add(day.Graph.SizeOn(day.Date));
            return day;
        }));
        return List(days, sizes);
    }

    /// <summary>The cells with the greatest mean over the days. Days that were finished stay stored if it is cancelled.</summary>
    public async Task<CentralityRanking> CentralityAsync(
        CentralityQuestion question, IProgress<WorkProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        if (!Enum.IsDefined(question.Measure) || question.Cutoff < 0 || question.Top < 1)
            throw VaivenException.Invalid("A centrality needs a known measure, a cutoff of 0 or more, and a top of 1 or more.");
        var (rules, cutoff) = (question.Rules(), question.Measure == CentralityMeasure.Betweenness ? question.Cutoff : 0);
        var days = await Days(question, progress, cancellationToken);

        var (totals, empty, unsettled) = (new ScoresOverDays(rules.CellE7), new List<DateOnly>(), new List<DateOnly>());
        await foreach (var (date, scores) in days.Scores(day => new ScoreRequest(day, rules, question.Measure, cutoff), cancellationToken))
        {
            totals.Add(scores);
            if (scores.Cells is [])
                empty.Add(date);
            else if (!scores.Converged)
                unsettled.Add(date);
        }
        return new CentralityRanking(
            totals.Days,
            Converged: unsettled is [],
            totals.Top(question.Top, question.SkipAbsentDays),
            [.. days.Notes, .. TrafficNotes.NoMoves(empty), .. TrafficNotes.NotConverged(unsettled)]);
    }

    /// <summary>The map tiles with a position in the 15 minutes up to the dataset's clock, the busiest first.</summary>
    public Task<TileRanking> NowAsync(TileQuestion? question = null, CancellationToken cancellationToken = default) =>
        _engine.Call(grains => grains.GetGrain<ITrafficQueryGrain>(_dataset).TrafficNow(question ?? new TileQuestion()), cancellationToken);

    internal Task<TrafficPulse> Pulse(CancellationToken cancellation) =>
        _engine.Call(grains => grains.GetGrain<ITrafficPulseGrain>(_dataset).Measure(), cancellation);

    private static GraphList List(DayByDay days, List<GraphSize> sizes) => new(
        sizes.FindAll(size => size.Edges > 0),
        [.. days.Notes, .. TrafficNotes.NoMoves([.. sizes.Where(size => size.Edges == 0).Select(size => size.Day)])]);

    private async Task<DayByDay> Days(GraphQuestion question, IProgress<WorkProgress>? progress, CancellationToken cancellation) => new(
        _engine,
        await _engine.Call(grains => grains.GetGrain<ITrafficQueryGrain>(_dataset).TrafficDays(question.From, question.To), cancellation),
        progress);
}
