using Vaiven.Client.Requests;
using Vaiven.Contracts.Access;
using Vaiven.Silo.Access;
using Vaiven.Silo.Http;

namespace Vaiven.Silo.Datasets;

/// <summary>Lists that name an operator's clients, which only the role admin may read.</summary>
internal static class PersonalRoutes
{
    /// <summary>While no token has been made, whoever is let in may do anything.</summary>
    public static bool MaySeeIndividuals(this ApiRequest request) => request.Token is null or { Role: Role.Admin };

    /// <summary>Readers are refused, unless there is a list for them that names no one.</summary>
    public static void MapPersonalList<TRow>(this Api api, LongList<TRow> list, LongList<TRow>? forReaders = null)
    {
        var rule = AccessRule.For(forReaders is null ? Role.Admin : Role.Read);
        var operation = new Operation(Operation.NameOf(list.Name), list.Summary, rule, [.. list.Parameters, Replies.Format])
        {
            Gives = [Replies.Csv],
        };
        api.Map(HttpMethod.Get, $"{Api.Dataset}/{list.Name.Replace(' ', '/')}", operation, async request =>
        {
            using var downloading = await request.Service<Admission>().Download(request.Cancellation);
            await request.Reply(request.MaySeeIndividuals() ? list : forReaders!);
        }).Produces<Listing<TRow>>();
    }
}
