using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Assembled;

/// <summary>A model's spectral elements and their couplings as blocks, for its responses and its modes.</summary>
internal sealed class SpectralSystem
{
    public SpectralSystem(WaveModel model)
    {
        Body = new SpectralBody(model, 0);
        Sheet = model.Immersed is { } immersed ? new SpectralBody(immersed.Model, Body.End) : null;
        var size = Sheet?.End ?? Body.End;
        var wetElements = model
            .Immersed?.Faces.DistinctBy(face => face.SheetElement)
            .ToDictionary(face => face.SheetElement, face => face.Element);
        (IsFixed, IsPressure, Masses) = (new bool[size], new bool[size], new double[size]);
        Blocks =
        [
            .. Elements(Body, model.Mesh.CentroidOf),
            .. SpectralLinks.FluidToSolid(Body),
            .. SpectralLinks.Junctions(Body),
            .. Sheet is null
                ? []
                : Elements(Sheet, element => model.Mesh.CentroidOf(wetElements![element]))
                    .Concat(SpectralLinks.FluidToSheet(Body, Sheet)),
        ];
    }

    public SpectralBody Body { get; }

    /// <summary>The plate or membrane in a 3D fluid, if any. Its unknowns follow the fluid's.</summary>
    public SpectralBody? Sheet { get; }

    /// <summary>The body's elements come first.</summary>
    public SpectralBlock[] Blocks { get; }

    public bool[] IsFixed { get; }

    public bool[] IsPressure { get; }

    public double[] Masses { get; }

    /// <summary>Also notes its unknowns' masses, and which are fixed.</summary>
    private List<SpectralBlock> Elements(SpectralBody part, Func<int, Vec> placeOf)
    {
        var (model, elements) = (part.Model, new List<SpectralBlock>());
        foreach (var element in Enumerable.Range(0, model.Mesh.ElementCount))
        {
            var (unknowns, components) = (part.UnknownsOf(element), part.Components(part.PhaseOf(element)));
            foreach (
                var (unknown, mass) in unknowns.Zip(part.Masses(element).SelectMany(mass => Enumerable.Repeat(mass, components)))
            )
            {
                (Masses[unknown], IsPressure[unknown]) = (Masses[unknown] + mass, part.PhaseOf(element) == Phase.Fluid);
            }

            elements.Add(new SpectralBlock(unknowns, placeOf(element), omega => part.Terms(element, omega)));
        }

        foreach (
            var face in model.Mesh.BoundaryFaces.Where(face => model.Boundaries[face.Boundary].Fixes(part.PhaseOf(face.Element)))
        )
        {
            foreach (var point in part.Reference.PointsOn(face.Side))
            {
                Array.Fill(IsFixed, true, part.FirstAt(face.Element, point), part.Components(part.PhaseOf(face.Element)));
            }
        }

        return elements;
    }
}
