using Vaiven.Analytics.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>All that a stream adds to the shared partition mechanism: its columns, and the entities that follow it.</summary>
internal sealed record StreamDefinition(StreamSchema Schema, IReadOnlyList<EntityKind> Entities);

/// <summary>A kind of entity grain, and which of them each row goes to.</summary>
internal abstract record EntityKind(string Name, EntityOfRow[] EntitiesOf)
{
    public static string EntityOf(string grainKey) => grainKey[(grainKey.IndexOf('/', StringComparison.Ordinal) + 1)..];

    public abstract IEntityGrain Receiver(IGrainFactory grains, DatasetKey dataset, string entity);
}

internal sealed record EntityKind<TGrain>(string Name, params EntityOfRow[] EntitiesOf) : EntityKind(Name, EntitiesOf)
    where TGrain : IEntityGrain
{
    private static GrainReference? _first;

    /// <summary>Orleans takes longer to work out a grain's types than to call it, so they are copied from the first reference.</summary>
    public static TGrain Grain(IGrainFactory grains, DatasetKey dataset, string entity)
    {
        var key = $"{dataset}/{entity}";
        var first = _first ??= (GrainReference)(IAddressable)grains.GetGrain<TGrain>(key);
        return (TGrain)grains.GetGrain(GrainId.Create(first.GrainId.Type, key), first.InterfaceType);
    }

    public override IEntityGrain Receiver(IGrainFactory grains, DatasetKey dataset, string entity) => Grain(grains, dataset, entity);
}
