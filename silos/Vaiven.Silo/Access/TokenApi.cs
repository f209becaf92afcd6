using Vaiven.Client.Access;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Access;
using Vaiven.Silo.Http;

namespace Vaiven.Silo.Access;

internal static class TokenApi
{
    private const string Path = $"{Api.Root}/tokens";

    private static readonly AccessRule Admin = AccessRule.ForAllDatasets(Role.Admin);
    private static readonly Parameter<string?> Dataset = Parameter.Text("dataset", "NAME", "The one dataset that it is for [default: all]");

    public static void Map(Api api)
    {
        Parameter[] parameters = [TokensClient.NameParameter, TokensClient.RoleParameter, Dataset, TokensClient.OwnerParameter];
        api.Map(HttpMethod.Post, Path, new("createToken", "Create a token", Admin, parameters), Create)
            .Produces<NewToken>();

        var list = new Operation("listTokens", "The tokens, without their secrets", Admin, Replies.Format) { Gives = [Replies.Csv] };
        api.Map(HttpMethod.Get, Path, list, List).Produces<Listing<Token>>();

        var own = new Operation(
            "ownToken", "The caller's token, or no row while none is needed", AccessRule.AnyToken with { KeepsToOwner = true });
        api.Map(HttpMethod.Get, $"{Path}/own", own, Own).Produces<Listing<Token>>();

        var revoke = new Operation("revokeToken", "Revoke a token", Admin, TokensClient.IdParameter) { Gives = [Replies.Json] };
        api.Map(HttpMethod.Delete, Path, revoke, Revoke).Produces(StatusCodes.Status200OK);
    }

    private static async Task List(ApiRequest request) =>
        await request.Reply(Answer.List(await request.Client.Tokens.List(request.Cancellation)));

    private static Task Own(ApiRequest request) => request.Reply(Answer.List<Token>(request.Token is { } own ? [own] : []));

    private static async Task Revoke(ApiRequest request) =>
        await request.Reply(await request.Client.Tokens.Revoke(request.Given.Get(TokensClient.IdParameter)!, request.Cancellation));

    private static async Task Create(ApiRequest request) => await request.Reply(Answer.Of(await request.Client.Tokens.Create(
        request.Given.Get(TokensClient.NameParameter),
        request.Given.Get(TokensClient.RoleParameter),
        request.Given.Get(Dataset),
        request.Given.Get(TokensClient.OwnerParameter),
        request.Cancellation)));
}
