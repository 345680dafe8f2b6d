using StreamSim.Numerics.Models;

namespace StreamSim.Cases.Reading;

internal static class BoundaryReader
{
    /// <summary>The condition on each named boundary; null if any is wrong.</summary>
    /// <param name="names">Null if the mesh is too wrong to tell, in which case the conditions are only checked.</param>
    public static BoundaryCondition[]? Read(Section section, IReadOnlyList<string>? names) => section.Diagnostics.Attempt(() =>
    {
        var fallback = Condition(section, "default");
        return (names ?? [.. section.Keys]).Select(name => section.Has(name) ? Condition(section, name) : fallback).OfType<BoundaryCondition>().ToArray();
    });

    private static BoundaryCondition? Condition(Section section, string key) => section.Choice(key, "free", "rigid") switch
    {
        "free" => BoundaryCondition.Free,
        "rigid" => BoundaryCondition.Rigid,
        _ => null,
    };
}
