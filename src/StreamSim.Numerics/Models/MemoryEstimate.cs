namespace StreamSim.Numerics.Models;

public static class MemoryEstimate
{
    /// <summary>Roughly the bytes that a transient run needs per element, its mesh and set-up included.</summary>
    /// <param name="vectorField">Whether the field has a component per axis.</param>
    /// <param name="fields">Two for leapfrog, three at fourth order.</param>
    public static double PerElement(int dimension, int degree, bool vectorField, Precision precision, int fields)
    {
        // Tiles repeat the nodes on their sides, and keep a copy of the forces there.
        var nodes = Math.Pow(degree, dimension) * (dimension == 3 ? 1.25 : 1.05);
        var entries = (vectorField ? 2 * dimension - 2 : 1) * (fields + 0.25) + 1;
        return nodes * entries * (precision == Precision.Single ? 4 : 8) + 2 * Math.Pow(degree + 1, dimension) + 100 * dimension;
    }
}
