using Vaiven.Contracts.Access;
using Vaiven.Contracts.Jobs;
using Vaiven.Storage.Sql;

namespace Vaiven.Storage.Jobs;

/// <summary>The jobs of the last day. A running one reports every moment, so one that has gone silent has lost its silo.</summary>
internal sealed class JobStore(Database database)
{
    private const int MostListed = 100;

    private static readonly TimeSpan KeptFor = TimeSpan.FromDays(1);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);

    /// <summary>Returns whether it is to be cancelled. A report that comes after the job's end changes nothing.</summary>
    public Task<bool> Report(Job job, UnixTime now) => database.Write(async sql =>
    {
        if (job.State != JobState.Running)
            await sql.Execute($"DELETE FROM jobs WHERE reported_ms < {(now - KeptFor).Milliseconds}");
        return await sql.Query(
            $"""
            INSERT INTO jobs (id, dataset, kind, role, started_ms, state, row_count, share, result, error, reported_ms, cancel)
            VALUES ({job.Id}, {job.Dataset}, {job.Kind}, {(int)job.Role}, {job.StartedAt.ToUnixTimeMilliseconds()},
                {(int)job.State}, {job.Rows}, {job.Share}, {job.Result}, {job.Error}, {now.Milliseconds}, 0)
            ON CONFLICT (id) DO UPDATE SET state = excluded.state, row_count = excluded.row_count, share = excluded.share,
                result = excluded.result, error = excluded.error, reported_ms = excluded.reported_ms
            WHERE jobs.state = {(int)JobState.Running} RETURNING cancel
            """,
            row => row.GetInt32(0)) is [1];
    });

    public Task Cancel(string dataset, string id) =>
        database.Write(sql => sql.Execute($"UPDATE jobs SET cancel = 1 WHERE dataset = {dataset} AND id = {id}"));

    public Task<List<Job>> Find(string dataset, string? id, UnixTime now) => database.Read(sql => sql.Query(
        $"""
        SELECT id, kind, role, started_ms, state, row_count, share, CASE id WHEN {id ?? ""} THEN result END, error, reported_ms FROM jobs
        WHERE dataset = {dataset} AND {id ?? ""} IN ('', id) ORDER BY started_ms DESC, id LIMIT {MostListed}
        """,
        row =>
        {
            var state = (JobState)row.GetInt32(4);
            var isLost = state == JobState.Running && now - new UnixTime(row.GetInt64(9)) > LongestSilence;
            return new Job(
                row.GetString(0),
                dataset,
                row.GetString(1),
                (Role)row.GetInt32(2),
                DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(3)))
            {
                State = isLost ? JobState.Failed : state,
                Rows = row.GetInt64(5),
                Share = row.IsDBNull(6) ? null : row.GetDouble(6),
                Result = row.IsDBNull(7) ? null : row.GetString(7),
                Error = isLost ? "The silo that ran it was lost. Start it again." : row.IsDBNull(8) ? null : row.GetString(8),
            };
        }));
}
