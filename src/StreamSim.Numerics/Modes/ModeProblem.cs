using System.Numerics;
using StreamSim.Numerics.Eigenproblems;

namespace StreamSim.Numerics.Modes;

/// <summary>What a case asks of any method.</summary>
/// <param name="Tolerance">The largest residual of a mode that counts as found.</param>
/// <param name="HasOverdamped">Whether modes that decay without swinging are wanted too.</param>
public sealed record ModeRequest(int Count, double Tolerance, bool HasOverdamped)
{
    /// <summary>The threads for a method that searches while it is set up. The result does not depend on them.</summary>
    public int SetUpThreads { get; init; } = 1;
}

/// <summary>A motion exp(iωt).</summary>
/// <param name="Omega">The angular frequency, with the rate of decay as its imaginary part.</param>
/// <param name="Shape">Gives each field at each point of the grid, at any scale.</param>
public sealed record Mode(Complex Omega, double Residual, Func<Complex[]> Shape)
{
    /// <summary>The frequency as the case gave it, if it did. Going through ω could change its last digit.</summary>
    public double? GivenHertz { get; init; }

    /// <summary>For a point of a dispersion curve: which curve, from 1, and its speeds.</summary>
    public (int Branch, double Phase, double Group)? Wave { get; init; }
}

/// <param name="Zeros">The rigid and constant modes that were left out.</param>
/// <param name="Remark">Why there may be fewer modes than were asked for.</param>
public sealed record ModeSet(IReadOnlyList<Mode> Modes, int Zeros, string? Remark = null)
{
    /// <summary>What the user should know, even if all were found.</summary>
    public string? Doubt { get; init; }

    internal static ModeSet Of(Eigenpairs pairs, Func<Complex[], Complex[]> shapeOf) =>
        new([.. pairs.Found.Select(pair => new Mode(pair.Omega, pair.Residual, () => shapeOf(pair.Vector)))], pairs.Zeros)
        {
            Doubt =
                pairs.Rounding > 5e-4
                    ? $"the body is so slender that rounding may move its first mode by {100 * pairs.Rounding:G1}%, and may have made a lower one look rigid; use a plate, or fewer elements"
                    : null,
        };

    /// <summary>Adds a doubt to those that it has; null adds nothing.</summary>
    internal ModeSet Doubting(string? doubt) =>
        doubt is null ? this : this with { Doubt = Doubt is null ? doubt : $"{Doubt}. Also, {doubt}" };

    /// <summary>The same modes, if all the stiffness is multiplied by 1 + iη.</summary>
    internal ModeSet WithLossFactor(double eta) =>
        this with
        {
            Modes = [.. Modes.Select(mode => mode with { Omega = mode.Omega * Complex.Sqrt(new Complex(1, eta)) })],
        };
}

/// <summary>An eigenproblem, set up by some method. This is all that the runtime knows of one.</summary>
/// <param name="Grid">Gives the points of its shapes.</param>
public sealed record ModeProblem(long Unknowns, double Bytes, Func<ShapeGrid> Grid, Func<ParallelOptions, ModeSet> Solve)
{
    /// <summary>For dispersion curves, how many points they have in all.</summary>
    public int? CurvePoints { get; init; }

    /// <summary>The highest frequency that its mesh is good for, in Hz.</summary>
    public double Resolves { get; init; } = double.PositiveInfinity;

    /// <summary>What makes <see cref="Resolves"/> higher.</summary>
    public string Remedy { get; init; } = "refine it, or raise its degree";
}
