using StreamSim.Cases.Meshes;
using StreamSim.Cases.Methods;
using StreamSim.Numerics.Models;

namespace StreamSim.Cases.Reading;

/// <summary>Tells whether this machine can hold a model, before the costly parts of the model are made.</summary>
/// <param name="mesh">The section on which a model that is too large is reported.</param>
/// <param name="holdsFields">False if the fields will be in other processes.</param>
internal sealed class ModelMemory(Section mesh, MeshMethod method, bool holdsFields)
{
    /// <summary>An estimate from a sample of a box's elements is lowered by this factor, so that it refuses no model that fits.</summary>
    private const double SampleMargin = 0.9;

    /// <summary>The bytes of an element of a uniform material without losses.</summary>
    public required double PlainElementBytes { get; init; }

    public bool HasRoom(double elements) => HasRoom(elements, elements * PlainElementBytes);

    public bool Fits(double elements) => Fits(elements, elements * PlainElementBytes);

    public bool Fits(WaveModel model) => Fits(model.Mesh.ElementCount, method.Bytes(model, holdsFields));

    /// <summary>Counts losses, varying materials, absorbing layers and a direct solver's factors, without making the mesh.</summary>
    /// <param name="counts">The elements along each axis, those of the absorbing layers included.</param>
    /// <param name="sample">A single element, with the model's materials and settings.</param>
    public bool Fits(BoxCensus census, double[] counts, WaveModel sample)
    {
        var elements = counts.Aggregate((a, b) => a * b);
        if (method is not TransientMethod)
        {
            return Fits(elements, Math.Max(elements * PlainElementBytes, LeastFactorBytes(counts, sample)));
        }

        if (method is not SpectralElements spectral)
        {
            return Fits(elements);
        }

        double BytesOf(int material) =>
            MemoryEstimate.Of(
                sample with
                {
                    Mesh = sample.Mesh with { Materials = [material] },
                },
                holdsFields ? spectral.Scheme.Stages : 0
            );
        var mean = sample.Materials.Select((material, index) => census.ShareOf(material.Name) * BytesOf(index)).Sum();
        return Fits(elements, SampleMargin * elements * mean);
    }

    private static bool HasRoom(double elements, double bytes) => elements <= Limits.Elements && bytes <= Limits.Memory;

    /// <summary>
    /// Nested dissection first cuts a 3D box across its longest axis into near cubes. Each cut is a dense front of s² entries, with
    /// s the unknowns in a cross-section, and the fronts inside each cube hold several times as many.
    /// </summary>
    private static double LeastFactorBytes(double[] counts, WaveModel sample)
    {
        if (counts.Order().ToArray() is not [var shortest, var middle, var longest])
        {
            return 0;
        }

        var components = sample.Materials.Min(material => sample.Components(material.Phase));
        var crossSection = components * shortest * middle * sample.Degree * sample.Degree;
        return sizeof(double) * 2 * crossSection * crossSection * longest / middle;
    }

    private bool Fits(double elements, double bytes)
    {
        if (HasRoom(elements, bytes))
        {
            return true;
        }

        mesh.Error(
            "",
            $"{elements:N0} elements would need about {bytes / 1e9:N1} GB of memory; "
                + $"this machine has {Limits.Memory / 1e9:N1} GB, and the limit is {Limits.Elements:N0} elements"
        );
        return false;
    }
}
