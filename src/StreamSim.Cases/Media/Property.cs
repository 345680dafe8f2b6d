using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Media;

/// <summary>A quantity that may vary in space, with its least and greatest values.</summary>
/// <param name="Variation">Null if the quantity is uniform. It gives NaN in a gap, where the file has no usable value.</param>
internal sealed record Property(double Least, double Most, Func<Vec, double>? Variation = null)
{
    /// <summary>The table or grid that the values come from, if any.</summary>
    public IPropertyFile? File { get; init; }

    public static Property Uniform(double value) => new(value, value);

    public double At(Vec position) => Variation?.Invoke(position) ?? Least;
}

/// <summary>A table or grid that gives properties of a material.</summary>
internal interface IPropertyFile
{
    /// <summary>The file's name and the extent that it covers.</summary>
    string Description { get; }

    /// <summary>Reports where the file does not suit the part of the mesh that its material fills.</summary>
    void CheckAgainst(Filling filling);
}
