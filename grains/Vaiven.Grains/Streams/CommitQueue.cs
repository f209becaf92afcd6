using Vaiven.Storage.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>Stores some batches in one commit. It returns how many rows of each were new, and the delivery that it has started.</summary>
internal delegate Task<(int[] Accepted, Task Delivery)> CommitTogether(SentBatch[] batches);

/// <summary>
/// Lets the small batches that arrive during one commit share the next, so that many senders wait for one sync of the disk.
/// A lone batch waits for nothing. It is used on the grain's scheduler.
/// </summary>
internal sealed class CommitQueue(CommitTogether commit)
{
    private readonly Queue<(SentBatch Batch, TaskCompletionSource<int> Accepted)> _waiting = [];
    private bool _isCommitting;

    public Task<int> Add(SentBatch batch)
    {
        var accepted = new TaskCompletionSource<int>(TaskCreationOptions.RunContinuationsAsynchronously);
        _waiting.Enqueue((batch, accepted));
        if (!_isCommitting)
            _ = CommitAll();
        return accepted.Task;
    }

    private static async Task Acknowledge(List<TaskCompletionSource<int>> senders, Task<(int[] Accepted, Task Delivery)> committing)
    {
        try
        {
            var (accepted, delivery) = await committing;
            await delivery;
            foreach (var (sender, rows) in senders.Zip(accepted))
                sender.SetResult(rows);
        }
        catch (Exception fault)
        {
            senders.ForEach(sender => sender.SetException(fault));
        }
    }

    private async Task CommitAll()
    {
        _isCommitting = true;
        while (_waiting.Count > 0)
        {
            // Together they stay below a bulk load's size, so that they go to the journal and are delivered.
            List<(SentBatch Batch, TaskCompletionSource<int> Accepted)> group = [_waiting.Dequeue()];
            var rows = group[0].Batch.Rows.Count;
            while (_waiting.TryPeek(out var next) && (rows += next.Batch.Rows.Count) < Compaction.LargeBatchRows)
                group.Add(_waiting.Dequeue());

            var committing = commit([.. group.Select(waiting => waiting.Batch)]);
            _ = Acknowledge(group.ConvertAll(waiting => waiting.Accepted), committing);
            await ((Task)committing).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }
        _isCommitting = false;
    }
}
