using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Vaiven.Client.Connections;
using Vaiven.Client.Requests;
using Vaiven.Contracts.Access;
using Vaiven.Formats.Input;

namespace Vaiven.Client.Access;

/// <summary>The tokens of the HTTP API. A secret never leaves this process: the engine gets its hash.</summary>
internal sealed class TokensClient(IEngineConnection engine, TimeProvider time)
{
    public static readonly Parameter<Role?> RoleParameter =
        Parameter.Choice<Role>("role", "read asks questions, ingest sends rows and tables, admin does everything [default: read]");

    public static readonly Parameter<string?> NameParameter = new(
        "name",
        "NAME",
        "What the token is for",
        $"up to {InputLimits.IdLength} characters",
        name => name.Length <= InputLimits.IdLength ? name : null);

    public static readonly Parameter<string?> IdParameter =
        Parameter.Text("id", "ID", "The token's id, or its name") with { IsPositional = true };

    /// <summary>A route that takes this parameter is open to a token for one owner, which then sets it.</summary>
    public static readonly Parameter<string?> OwnerParameter = Parameter.Text("owner", "NAME", "Only this owner's vehicles");

    public async Task<NewToken> Create(string? name, Role? role, string? dataset, string? owner, CancellationToken cancellation)
    {
        // Owners' names mean nothing outside their dataset.
        if (owner is not null && (role is not (null or Role.Read) || dataset is null))
            throw VaivenException.Invalid("A token for one owner has the role read, and names its dataset.");
        var token = new Token(
            RandomNumberGenerator.GetHexString(12, lowercase: true),
            name,
            role ?? Role.Read,
            dataset is null ? null : DatasetKey.CheckName(dataset),
            DateTimeOffset.FromUnixTimeSeconds(time.GetUtcNow().ToUnixTimeSeconds()),
            owner);
        var secret = $"vaiven_{token.Id}_{RandomNumberGenerator.GetHexString(48, lowercase: true)}";
        await engine.Call(grains => Grain(grains).Add(token, Hash(secret)), cancellation);
        return new NewToken(token.Id, token.Name, token.Role, token.Dataset, token.CreatedAt, owner, secret);
    }

    public Task<Token[]> List(CancellationToken cancellation) => engine.Call(grains => Grain(grains).List(), cancellation);

    public async Task<Answer> Revoke(string idOrName, CancellationToken cancellation)
    {
        var id = Array.FindAll(await List(cancellation), token => token.Id == idOrName || token.Name == idOrName) switch
        {
            [var only] => only.Id,
            [] => throw new VaivenException(FailureKind.NotFound, "No token has that id or name. \"vaiven token list\" shows them."),
            var several => throw new VaivenException(
                FailureKind.Conflict,
                $"Several tokens have that name. Give an id: {string.Join(", ", several.Select(token => token.Id))}."),
        };
        await engine.Call(grains => Grain(grains).Revoke(id), cancellation);
        return Answer.Outcome(new JsonObject { ["revoked"] = id });
    }

    public Task<Token?> Find(string secret, CancellationToken cancellation) =>
        engine.Call(grains => Grain(grains).Find(Hash(secret)), cancellation);

    public Task<bool> WasAnyMade(CancellationToken cancellation) => engine.Call(grains => Grain(grains).WasAnyMade(), cancellation);

    private static ITokenGrain Grain(IGrainFactory grains) => grains.GetGrain<ITokenGrain>(0);

    // A secret has 192 random bits, so a slow or salted hash would add nothing.
    private static string Hash(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));
}
