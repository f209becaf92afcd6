using Vaiven.Cli.Shell;
using Vaiven.Client.Access;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Access;

namespace Vaiven.Cli.Access;

internal static class TokenCommands
{
    private const string CreateExample = "token create --name dispatch --role ingest --dataset nyc";

    public static Command Create() => new VaivenCommand("token", "Create, list and revoke the tokens of the HTTP API", CreateExample)
    {
        new VaivenCommand(
            "create", "Create a token, for all datasets or for the one in --dataset. From then on the API needs one", CreateExample)
        {
            TokensClient.NameParameter, TokensClient.RoleParameter, TokensClient.OwnerParameter,
        }.Runs(RunCreate),
        new VaivenCommand("list", "List the tokens, without their secrets", "token list").Runs(RunList),
        new VaivenCommand("revoke", "Revoke a token at once, on every silo", "token revoke dispatch") { TokensClient.IdParameter }
            .Runs(RunRevoke),
    };

    private static async Task RunCreate(Invocation run)
    {
        run.Printer.HasNoPlaces();
        var (name, role) = (run.Given.Get(TokensClient.NameParameter), run.Given.Get(TokensClient.RoleParameter));
        var owner = run.Given.Get(TokensClient.OwnerParameter);
        var dataset = owner is null ? run.GivenDataset : run.DatasetName;
        var token = await (await run.Connect()).Tokens.Create(name, role, dataset, owner, run.Cancellation);
        var note = $"Token {token.Id} has the role {Word(token.Role)}, for {(dataset is null ? "all datasets" : $"dataset {dataset}")}. "
            + "It is not shown again. Send it as \"Authorization: Bearer TOKEN\".";

        // Only the secret goes to standard output, for TOKEN=$(vaiven token create).
        await run.Printer.Print(new View(Answer.Of(token) with { Notes = [note] }, output => output.WriteLine(token.Token)));
    }

    private static async Task RunList(Invocation run)
    {
        run.Printer.HasNoPlaces();
        var tokens = run.HasStore ? await (await run.Connect()).Tokens.List(run.Cancellation) : [];
        var table = new TextTable<Token>(tokens)
            .Text("Id", token => token.Id)
            .Text("Name", token => token.Name)
            .Text("Role", token => Word(token.Role))
            .Text("Dataset", token => token.Dataset ?? "(all)")
            .Text("Owner", token => token.Owner)
            .Text("Created", token => Shown.Time(token.CreatedAt));
        await run.Printer.Print(
            new View(Answer.List(tokens) with { Notes = tokens is [] ? [$"There are no tokens in {run.Place}."] : [] }, table.WriteTo));
    }

    private static async Task RunRevoke(Invocation run)
    {
        run.Printer.HasNoPlaces();
        if (!run.HasStore)
            throw new VaivenException(FailureKind.NotFound, $"There are no tokens in {run.Place}.");
        var revoked = await (await run.Connect()).Tokens.Revoke(run.Given.Get(TokensClient.IdParameter)!, run.Cancellation);
        await run.Printer.Print(View.Outcome($"Revoked token {revoked.Json()["revoked"]}.", revoked));
    }

    private static string Word(Role role) => role.ToString().ToLowerInvariant();
}
