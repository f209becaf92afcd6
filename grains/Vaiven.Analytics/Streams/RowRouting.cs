using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Vaiven.Analytics.Streams;

/// <summary>Which partition a row belongs to. Stored rows depend on this, so it can never change.</summary>
internal static class RowRouting
{
    public static int ShardOf(string owner, int shards) => Shard(MemoryMarshal.AsBytes(owner.AsSpan()), shards);

    public static List<(PartitionKey Partition, RowBatch Rows)> Split(RowBatch rows, StreamKey stream, int shards)
    {
        var times = rows.Numbers(StreamSchema.TimeColumn);
        var owners = rows.Texts(StreamSchema.OwnerColumn);
        var groups = new Dictionary<long, List<int>>();
        for (var row = 0; row < rows.Count; row++)
        {
            var shard = owners[row] is { } owner ? ShardOf(owner, shards) : Shard(MemoryMarshal.AsBytes(times.Slice(row, 1)), shards);
            var slice = ((long)new UnixTime(times[row]).Day << 32) | (uint)shard;
            (CollectionsMarshal.GetValueRefOrAddDefault(groups, slice, out _) ??= []).Add(row);
        }
        return [.. groups.Select(group =>
            (new PartitionKey(stream, (int)(group.Key >> 32), (int)group.Key), rows.Select(CollectionsMarshal.AsSpan(group.Value))))];
    }

    private static int Shard(ReadOnlySpan<byte> bytes, int shards) => (int)(XxHash3.HashToUInt64(bytes) % (ulong)shards);
}
