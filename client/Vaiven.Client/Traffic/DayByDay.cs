using System.Runtime.CompilerServices;
using Vaiven.Client.Connections;
using Vaiven.Client.Ingest;
using Vaiven.Contracts.Traffic;

namespace Vaiven.Client.Traffic;

/// <summary>
/// Works through a plan's days, a few for each silo at once, and gives their results by date. It runs in the asker, which no
/// lost silo takes with it, and it holds only the days that are under way.
/// </summary>
internal sealed class DayByDay(IEngineConnection engine, TrafficPlan plan, IProgress<WorkProgress>? progress)
{
    private const int DaysPerSilo = 2;

    private readonly double _positions = plan.Days.Sum(day => day.Positions);
    private readonly Dictionary<DateOnly, double> _done = [];
    private double _doneInAll;

    public IReadOnlyList<string> Notes => plan.Notes;

    public IAsyncEnumerable<(DateOnly Date, GraphSize Size)> Sizes(GraphRules rules, CancellationToken cancellation) =>
        Each((day, stop) => engine.Call(grains => plan.GrainOf(day, grains).Size(day, rules), stop), cancellation);

    public IAsyncEnumerable<(DateOnly Date, MoveGraph Graph)> Graphs(GraphRules rules, CancellationToken cancellation) =>
        Each((day, stop) => engine.Call(grains => plan.GrainOf(day, grains).Graph(day, rules), stop), cancellation);

    public IAsyncEnumerable<(DateOnly Date, DayScores Scores)> Scores(
        Func<TrafficDay, ScoreRequest> request, CancellationToken cancellation) =>
        Each((day, stop) => Follow(request(day), stop), cancellation);

    private async Task<DayScores> Follow(ScoreRequest request, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            var (share, scores) = await engine.Call(grains => plan.GrainOf(request.Day, grains).Scores(request), cancellation);
            if (scores is not null)
                return scores;
            Report(request.Day, share);
        }
    }

    private async IAsyncEnumerable<(DateOnly, T)> Each<T>(
        Func<TrafficDay, CancellationToken, Task<T>> ask, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var (underWay, started) = (new Queue<Task<T>>(), 0);
        try
        {
            foreach (var day in plan.Days)
            {
                while (started < plan.Days.Length && underWay.Count < DaysPerSilo * plan.Silos)
                    underWay.Enqueue(ask(plan.Days[started++], stop.Token));
                var result = await underWay.Dequeue();
                Report(day, share: 1);
                yield return (day.Date, result);
            }
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAll((IEnumerable<Task>)underWay).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>A day weighs as much as it has positions.</summary>
    private void Report(TrafficDay day, double share)
    {
        lock (_done)
        {
            _doneInAll += (share * day.Positions) - _done.GetValueOrDefault(day.Date);
            _done[day.Date] = share * day.Positions;
            progress?.Report(new WorkProgress((long)Math.Round(_doneInAll), Math.Clamp(_doneInAll / _positions, 0, 1)));
        }
    }
}
