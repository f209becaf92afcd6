namespace Vaiven.Storage.Streams;

/// <summary>Which new rows receivers hear of, and who is told when some have been queued for them.</summary>
internal sealed record LiveRows(Func<UnixTime> Since, Action Queued);

/// <summary>
/// The durable rows of one partition of any stream. Its owner runs one write at a time; reads may run beside it.
/// Every commit names the version that it builds on, so a second writer cannot store a row twice.
/// </summary>
internal sealed class PartitionStore(PartitionKey key, StreamSchema schema, Store store, DuplicateIndexCache indexes, LiveRows? live = null)
{
    // A merged piece keeps the newest receipts. An older batch's retry is still stored once, but counted as duplicates.
    private const int ReceiptsKept = 256;

    private bool _isSwept;

    public PartitionState State { get; private set; } = PartitionState.Empty;

    public async Task Reload() => State = await store.Partitions.Load(key);

    /// <summary>Stores the rows that are new, in one commit, and returns them.</summary>
    /// <exception cref="StalePartitionException">Another writer got ahead. Nothing was stored.</exception>
    public async Task<RowBatch> Append(params SentBatch[] batches)
    {
        // The index is returned only on success: after a failure it knows rows that were not stored.
        var index = indexes.Take(key, State.Version);
        var span = batches.Select(batch => batch.Rows.Span).Aggregate((a, b) => a.Union(b));
        foreach (var piece in State.Pieces.Where(piece => piece.Span.Overlaps(span) && index.Pieces.Add(piece.Version)))
        {
            foreach (var stored in await UnlessStale(Read([piece], new RowFilter(TimeWindow.Always))))
                index.Rows.Add(stored);
        }

        var parts = Array.ConvertAll(batches, batch => index.Rows.Add(batch.Rows));
        var fresh = RowBatch.Concat(schema, parts);
        if (fresh.Count > 0)
        {
            Receipt[] receipts =
            [
                .. batches.Zip(parts, (batch, part) => new Receipt(batch.Receipt, part.Count)).Where(each => each.Rows > 0),
            ];
            await Commit(fresh, receipts, toFile: parts.Any(part => part.Count >= Compaction.LargeBatchRows), replaced: []);
            index.Pieces.Add(index.Version = State.Version);
        }
        indexes.Return(key, index);
        return fresh;
    }

    public async Task CompactIfDue(bool isIdle)
    {
        if (Compaction.Plan(State.Pieces, isIdle) is not [_, ..] small)
            return;
        var index = indexes.Take(key, State.Version);
        var rows = RowBatch.Concat(schema, await UnlessStale(Read(small, new RowFilter(TimeWindow.Always))));
        await Commit(rows, [.. small.SelectMany(piece => piece.Receipts).TakeLast(ReceiptsKept)], toFile: true, replaced: small);

        index.Version = State.Version;
        if (small.Count(piece => index.Pieces.Remove(piece.Version)) == small.Length)
            index.Pieces.Add(State.Version);
        indexes.Return(key, index);
    }

    /// <summary>Picks from the pieces that were stored after a version, a file at a time.</summary>
    public Task<RowBatch> Fold(long after, Func<RowBatch, RowBatch> pick) => OfOneState(async state =>
    {
        var picked = new RowBatch(schema);
        foreach (var pieces in state.Pieces.Where(piece => piece.Version > after).GroupBy(piece => piece.File))
            picked = pick(RowBatch.Concat(schema, [picked, .. await Read([.. pieces], new RowFilter(TimeWindow.Always))]));
        return picked;
    });

    public Task<RowBatch> Read(RowFilter filter) => OfOneState(async state =>
        RowBatch.Concat(schema, await Read([.. state.Pieces.Where(piece => piece.Span.Overlaps(filter.Window))], filter)));

    private async Task<RowBatch> OfOneState(Func<PartitionState, Task<RowBatch>> read)
    {
        for (var state = State; ;)
        {
            try
            {
                return await read(state);
            }
            catch (VaivenException)
            {
                // A compaction may have replaced a piece in the middle of the read. Anything else is a real fault.
                var latest = await store.Partitions.Load(key);
                if (latest.Version <= state.Version)
                    throw;
                state = latest;
            }
        }
    }

    private async Task<List<RowBatch>> Read(Piece[] pieces, RowFilter filter)
    {
        var batches = new List<RowBatch>();
        if (Array.FindAll(pieces, piece => piece.IsJournal) is [_, ..] journal)
        {
            var entries = Array.ConvertAll(
                await store.Partitions.Journal(key, journal),
                entry => entry ?? throw new VaivenException(FailureKind.Unavailable, $"A journal entry of {key} is gone."));
            batches.Add(filter.Apply(JournalCodec.Decode(schema, entries)));
        }
        foreach (var file in pieces.Select(piece => piece.File).OfType<string>())
            batches.AddRange(await store.History.Read(key, file, schema, filter));
        return batches;
    }

    /// <summary>A writer that has got ahead sweeps away the files that this one reads, and the one that it is writing.</summary>
    private async Task<T> UnlessStale<T>(Task<T> work)
    {
        try
        {
            return await work;
        }
        catch (VaivenException)
        {
            if ((await store.Partitions.Load(key)).Version > State.Version)
                throw new StalePartitionException();
            throw;
        }
    }

    private async Task Commit(RowBatch rows, Receipt[] receipts, bool toFile, Piece[] replaced)
    {
        var version = State.Version + 1;
        var file = toFile ? await UnlessStale(store.History.Write(key, version, schema, rows)) : null;
        var next = new PartitionState(
            version,
            State.Pieces.RemoveRange(replaced).Add(new Piece(version, receipts, rows.Count, rows.Span, file)),
            replaced is [] ? State.Recent.With(rows.Numbers(StreamSchema.TimeColumn)) : State.Recent);
        var news = replaced is [] && live?.Since() is { } since && next.Pieces[^1].Span.To >= since ? rows.Since(since) : null;
        if (await store.Partitions.Commit(key, next, toFile ? null : JournalCodec.Encode(rows), replaced, news))
            live!.Queued();
        State = next;

        if (!_isSwept || replaced is not [])
            store.History.Sweep(key, next);
        _isSwept = true;
    }
}
