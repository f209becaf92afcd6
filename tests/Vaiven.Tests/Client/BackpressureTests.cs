using System.Text;
using Vaiven.Client;
using Vaiven.Client.Connections;
using Vaiven.Formats.Input;

namespace Vaiven.Tests.Client;

/// <summary>Guarantee 6: a sender that is too fast is slowed.</summary>
public class BackpressureTests
{
    [Fact]
    public async Task Ingest_StoreStalls_StopsReadingUntilItGoesOn()
    {
        const int Rows = 1_000_000;
        await using var engine = new TestEngine();
        await engine.InitializeAsync();
        var stalled = new StalledAppends(new SiloConnection(engine.Cluster.Client));
        await using var source = new CountingRows(Rows);

        var loading = new VaivenClient(stalled, TimeProvider.System).Dataset().Trips.IngestAsync([InputFile.FromStream("fast", source)]);
        for (var before = -1; before != source.RowsRead || !stalled.HasWaiters;)
        {
            before = source.RowsRead;
            await Task.Delay(1000);
        }

        Assert.InRange(source.RowsRead, 1, Rows * 3 / 4);
        stalled.Resume();
        Assert.Equal(Rows, (await loading).Accepted);
    }

    private sealed class StalledAppends(IEngineConnection engine) : IEngineConnection
    {
        private readonly TaskCompletionSource _resumed = new();

        public bool HasWaiters { get; private set; }

        public void Resume() => _resumed.SetResult();

        // Of the calls that an ingest makes, only an append returns a number.
        public async Task<T> Call<T>(Func<IGrainFactory, Task<T>> call, CancellationToken cancellation)
        {
            if (typeof(T) == typeof(int))
            {
                HasWaiters = true;
                await _resumed.Task;
            }
            return await engine.Call(call, cancellation);
        }

        public ValueTask DisposeAsync() => engine.DisposeAsync();
    }

    private sealed class CountingRows(int rows) : ForwardStream
    {
        private readonly Queue<byte> _ready = new(Encoding.UTF8.GetBytes("pickup,dropoff,from_zone,to_zone,fare\n"));

        public int RowsRead { get; private set; }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            for (; _ready.Count < Math.Min(buffer.Length, 32_768) && RowsRead < rows; RowsRead++)
                Array.ForEach(Encoding.UTF8.GetBytes($"1400000000,1400000060,1,2,{RowsRead + 1}\n"), _ready.Enqueue);
            var count = Math.Min(buffer.Length, _ready.Count);
            foreach (ref var next in buffer.Span[..count])
                next = _ready.Dequeue();
            return ValueTask.FromResult(count);
        }
    }
}
