namespace Vaiven.LoadTests.Measuring;

/// <summary>The runs of one piece of work by Vaiven and by a peer, as a row of a Markdown table.</summary>
internal sealed class Comparison(string work, int? rows = null)
{
    public const string Header = "| Work | Vaiven | DuckDB | DuckDB's time ÷ Vaiven's |\n|---|---|---|---|";

    public List<TimedProcess> Vaiven { get; } = [];

    public List<TimedProcess> Peer { get; } = [];

    public override string ToString() =>
        $"| {work} | {Describe(Vaiven)} | {Describe(Peer)} | {(Peer.Count == 0 ? "" : $"{Median(Peer) / Median(Vaiven):0.00}")} |";

    private static double Median(List<TimedProcess> runs) => runs.Select(run => run.Seconds).Order().ElementAt(runs.Count / 2);

    private string Describe(List<TimedProcess> runs) => runs.Count == 0
        ? "not run"
        : $"{Median(runs):0.00} s ({runs.Min(run => run.Seconds):0.00}–{runs.Max(run => run.Seconds):0.00}), "
            + $"{(rows is null ? "" : $"{Math.Round(rows.Value / Median(runs) / 1000) * 1000:N0} rows/s, ")}{runs.Max(run => run.PeakMegabytes):N0} MB";
}
