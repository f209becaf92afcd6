using Vaiven.Analytics.Streams;

namespace Vaiven.Grains.Streams;

/// <summary>All that a stream adds to the shared partition mechanism: its columns, and the entities that follow it.</summary>
internal sealed record StreamDefinition(StreamSchema Schema, IReadOnlyList<EntityKind> Entities);

/// <summary>A kind of entity grain, and which of them each row goes to.</summary>
internal abstract record EntityKind(string Name, EntitiesOfRow EntitiesOf)
{
    public static string EntityOf(string grainKey) => grainKey[(grainKey.IndexOf('/', StringComparison.Ordinal) + 1)..];

    public abstract IEntityGrain Receiver(IGrainFactory grains, DatasetKey dataset, string entity);
}

internal sealed record EntityKind<TGrain>(string Name, EntitiesOfRow EntitiesOf) : EntityKind(Name, EntitiesOf)
    where TGrain : IEntityGrain
{
    public static TGrain Grain(IGrainFactory grains, DatasetKey dataset, string entity) => grains.GetGrain<TGrain>($"{dataset}/{entity}");

    public override IEntityGrain Receiver(IGrainFactory grains, DatasetKey dataset, string entity) => Grain(grains, dataset, entity);
}
