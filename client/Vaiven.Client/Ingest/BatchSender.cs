using Vaiven.Client.Connections;
using Vaiven.Contracts.Ingest;

namespace Vaiven.Client.Ingest;

/// <summary>
/// Gathers rows by partition, and sends them in batches that are large enough to become files. Orleans calls have no
/// backpressure, so this bounds both the rows that wait and the rows in flight. One task uses it at a time.
/// </summary>
internal sealed class BatchSender(IEngineConnection engine, string dataset, StreamSchema schema, IngestRun run)
{
    private const int BatchRows = 65_536;
    private const int MostWaitingRows = 1_000_000;
    private const int MostRowsInFlight = 4 * BatchRows;
    private const int MostCallsInFlight = 16;
    private const int RejectBatchRows = 8192;
    private const int RejectBatchCharacters = 4 * 1024 * 1024;

    private readonly Dictionary<PartitionKey, Waiting> _waiting = [];
    private readonly List<RejectedRow> _rejects = [];
    private readonly Queue<(int Rows, Task<int> Accepted)> _inFlight = [];
    private int _waitingRows, _rowsInFlight, _rejectCharacters;

    public async Task Add(IEnumerable<(PartitionKey Partition, RowBatch Rows)> parts, IEnumerable<(RejectedRow Row, Rejection Why)> rejects)
    {
        foreach (var (partition, rows) in parts)
        {
            if (!_waiting.TryGetValue(partition, out var waiting))
                _waiting[partition] = waiting = new Waiting();
            waiting.Parts.Add(rows);
            waiting.Rows += rows.Count;
            _waitingRows += rows.Count;
            if (waiting.Rows >= BatchRows)
                await Send(partition);
        }
        if (_waitingRows > MostWaitingRows)
            await SendWaiting(atLeast: _waitingRows / _waiting.Count);

        foreach (var (row, why) in rejects)
        {
            run.CountRejected(why);
            _rejects.Add(row);
            _rejectCharacters += row.Text.Length;
            if (_rejects.Count >= RejectBatchRows || _rejectCharacters >= RejectBatchCharacters)
                await SendRejects();
        }
    }

    /// <summary>Returns once everything that was added is durable.</summary>
    public async Task Flush()
    {
        await SendWaiting(atLeast: 0);
        await SendRejects();
        while (_inFlight.Count > 0)
            await AwaitOldest();
    }

    private async Task SendWaiting(int atLeast)
    {
        // Newest first: they move the horizon, and the older rows then skip the entities.
        foreach (var (partition, _) in _waiting.Where(waiting => waiting.Value.Rows >= atLeast).OrderByDescending(waiting => waiting.Key.Day).ToList())
            await Send(partition);
    }

    private Task Send(PartitionKey partition)
    {
        _waiting.Remove(partition, out var waiting);
        _waitingRows -= waiting!.Rows;
        return Start(waiting.Rows, () =>
        {
            var (rows, receipt) = (RowBatch.Concat(schema, waiting.Parts), Guid.NewGuid());
            waiting.Parts.Clear();
            return engine.Call(grains => partition.Grain(grains).Append(rows, receipt), CancellationToken.None);
        });
    }

    private async Task SendRejects()
    {
        if (_rejects.Count == 0)
            return;
        RejectedRow[] rows = [.. _rejects];
        _rejects.Clear();
        _rejectCharacters = 0;
        await Start(0, async () =>
        {
            await engine.Call(grains => grains.GetGrain<IDatasetGrain>(dataset).AddRejects(rows), CancellationToken.None);
            return 0;
        });
    }

    private async Task Start(int rows, Func<Task<int>> call)
    {
        while (_inFlight.Count >= MostCallsInFlight || _rowsInFlight >= MostRowsInFlight)
            await AwaitOldest();
        _rowsInFlight += rows;
        _inFlight.Enqueue((rows, call()));
    }

    private async Task AwaitOldest()
    {
        var (rows, accepted) = _inFlight.Dequeue();
        _rowsInFlight -= rows;
        run.CountStored(rows, await accepted);
    }

    private sealed class Waiting
    {
        public List<RowBatch> Parts { get; } = [];

        public int Rows { get; set; }
    }
}
