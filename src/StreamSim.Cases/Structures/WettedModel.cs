using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Structures;

namespace StreamSim.Cases.Structures;

/// <summary>A closed surface, with a medium outside it, inside it or both.</summary>
internal abstract class WettedModel : StructureModel
{
    private readonly Dictionary<Section, string?> sides = [];

    protected WettedModel(Section root, string method)
        : base(root, method, "side")
    {
        Shape = new ClosedSurfaceReader(root.Child("mesh"));
        foreach (var entry in ReadMaterials())
        {
            var isOutside = !entry.Section.Has("side") || entry.Section.Choice("side", "outside", "inside") == "outside";
            var medium = entry.Material.Typical;
            if (medium is not Fluid && !(medium is IsotropicSolid && isOutside && method == PanelModel.Word))
            {
                entry.Section.Error(
                    "type",
                    $"method = {method} takes fluids{(method == PanelModel.Word ? ", or an elastic solid round a cavity" : "")}; the structure's own keys go in structure"
                );
            }
            else if (!Media.TryAdd(isOutside, medium))
            {
                entry.Section.Error(
                    "",
                    $"there is already a medium {(isOutside ? "outside; give this one side = inside" : "inside")}"
                );
            }
        }
    }

    protected ClosedSurfaceReader Shape { get; }

    /// <summary>By whether it is outside.</summary>
    protected Dictionary<bool, Medium> Media { get; } = [];

    public override void ReadKeys(ReceiverEntry receiver) =>
        sides.TryAdd(
            receiver.Section,
            receiver.Section.Has("side") ? receiver.Section.Choice("side", "outside", "inside") : null
        );

    /// <summary>
    /// A receiver that names a side, or whose place cannot move, records the pressure unless it says otherwise.
    /// </summary>
    /// <param name="motions">The displacement that each unknown gives its place.</param>
    /// <param name="pressure">The probe of a channel, on the outer side or the inner.</param>
    protected IEnumerable<Probe> Probes(
        ReceiverEntry receiver,
        List<(int Index, Vec Motion)> motions,
        Func<Channel, bool, Probe> pressure
    )
    {
        var side = sides[receiver.Section];
        var isOutside = side is null ? Media.ContainsKey(true) : side == "outside";
        var channels = ChannelsOf(
                receiver,
                side is not null || motions.Count == 0 ? Quantity.Pressure : Quantity.Displacement,
                "xyz"
            )
            .ToList();
        if (channels.Exists(channel => channel.Quantity == Quantity.Pressure) && Media.GetValueOrDefault(isOutside) is not Fluid)
        {
            receiver.Place.Report(
                Severity.Error,
                $"there is no fluid {(isOutside ? "outside" : "inside")} the surface to have a pressure"
            );
            return [];
        }

        return channels.Select(channel =>
            channel.Quantity == Quantity.Pressure
                ? pressure(channel, isOutside)
                : Probe.OfMotion(channel, motions.Select(term => (term.Index, term.Motion[channel.Component])))
        );
    }

    /// <summary>The advice that is common to a shell's modes and to panels.</summary>
    /// <param name="shell">Null unless the structure is a shell.</param>
    protected void Advise(IReadOnlyList<ReceiverEntry> receivers, SphericalShell? shell)
    {
        if (shell is not null)
        {
            Root.Child("structure").NoteUnused("a thin shell does not deform in shear", "shear-factor");
        }

        if (shell is not null && Media.GetValueOrDefault(true) is Fluid outer)
        {
            ShellAdvice.Report(Root.Child("structure"), shell, outer.Speed, Sources);
        }

        var motionOnly = receivers.Where(entry => entry.Quantities.Count > 0 && !entry.Quantities.Contains(Quantity.Pressure));
        foreach (var section in motionOnly.Select(entry => entry.Section).Distinct())
        {
            section.NoteUnused("both sides move alike, and this receiver records no pressure", "side");
        }
    }

    protected void CheckIncidentWaves(IEnumerable<StructureSource> sources)
    {
        foreach (
            var source in sources.Where(source =>
                source.Type is "plane-wave" or "monopole" && Media.Count > 0 && Media.GetValueOrDefault(true) is not Fluid
            )
        )
        {
            source.Section.Error("type", "an incident wave needs a fluid outside the surface");
        }
    }
}
