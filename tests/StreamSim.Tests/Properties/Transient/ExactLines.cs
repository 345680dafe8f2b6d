using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Validation.Exact;

namespace StreamSim.Tests.Properties.Transient;

/// <summary>A uniform piece of a duct, a rod or a column, between two numbered nodes.</summary>
/// <param name="Quality">Infinite without losses.</param>
internal sealed record Piece(int From, int To, double Length, double Section, double Density, double Speed, double Quality);

/// <summary>The exact response of joined pieces, from the dynamic stiffness of each.</summary>
/// <param name="referenceFrequency">The frequency at which lossy pieces have their speeds.</param>
internal sealed class ExactLines(bool isFluid, double referenceFrequency)
{
    private readonly Dictionary<int, string> ends = [];
    private readonly Dictionary<int, (double Stiffness, double Inertia)> lumps = [];

    public List<Piece> Pieces { get; } = [];

    private int NodeCount => 1 + Pieces.Max(piece => Math.Max(piece.From, piece.To));

    /// <summary>Cuts a piece at a distance from its first node, and returns the node that this adds.</summary>
    public int Cut(int index, double distance)
    {
        var node = NodeCount;
        var piece = Pieces[index];
        Pieces[index] = piece with { To = node, Length = distance };
        Pieces.Add(piece with { From = node, Length = piece.Length - distance });
        return node;
    }

    /// <param name="condition">One of free, rigid and absorbing.</param>
    public void End(int node, string condition) => ends[node] = condition;

    public void Lump(int node, double stiffness, double inertia) => lumps[node] = (stiffness, inertia);

    /// <summary>The factor of the field's slope in the flow or the force along a piece.</summary>
    public Complex Modulus(Piece piece, Complex speed) =>
        piece.Section * (isFluid ? 1 / piece.Density : piece.Density * speed * speed);

    /// <summary>The field at every node under a unit load on one.</summary>
    public MathNet.Numerics.LinearAlgebra.Vector<Complex> Solve(Complex omega, int loaded)
    {
        var matrix = CreateMatrix.Dense<Complex>(NodeCount, NodeCount);
        foreach (var piece in Pieces)
        {
            var speed = Kjartansson.Speed(piece.Speed, piece.Quality, omega, referenceFrequency);
            var phase = omega / speed * piece.Length;
            var scale = Modulus(piece, speed) * omega / speed;
            foreach (var (node, other) in new[] { (piece.From, piece.To), (piece.To, piece.From) })
            {
                var radiation = ends.GetValueOrDefault(node) == "absorbing" ? Complex.ImaginaryOne : 0;
                matrix[node, node] += scale * (Complex.Cos(phase) / Complex.Sin(phase) + radiation);
                matrix[node, other] -= scale / Complex.Sin(phase);
            }
        }

        foreach (var (node, lump) in lumps)
        {
            matrix[node, node] += lump.Stiffness - omega * omega * lump.Inertia;
        }

        foreach (var (node, _) in ends.Where(end => end.Value == (isFluid ? "free" : "rigid")))
        {
            matrix.ClearRow(node);
            matrix.ClearColumn(node);
            matrix[node, node] = 1;
        }

        return matrix.Solve(CreateVector.Dense<Complex>(NodeCount, node => node == loaded ? 1 : 0));
    }
}
