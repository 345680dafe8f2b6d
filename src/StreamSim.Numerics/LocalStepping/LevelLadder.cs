namespace StreamSim.Numerics.LocalStepping;

/// <summary>
/// The stabilised local leapfrog (Diaz and Grote 2009, 2015; Grote, Michel and Sauter 2021). Each level takes two damped
/// Chebyshev substeps for one of the level before, with the coarser elements' forces held. That multiplies the inverse mass
/// N by 1 − c τ² N K, where K is the stiffness of the elements at that level or finer. Splitting K by elements, not by nodes,
/// keeps N symmetric, so losses stay losses.
/// </summary>
public sealed class LevelLadder
{
    public const int MostLevels = 12;

    /// <summary>The share of a level's stable range that its elements may use.</summary>
    internal const double Margin = 0.9;

    /// <summary>With the reserve, centred dashpots are stable once their implicit part is this much larger.</summary>
    internal const double ImplicitDamping = 1.1;

    /// <summary>1 + ν / 4, for a damping ν of 0.25. It keeps aliased modes away from both ends of the stable range.</summary>
    private const double Shift = 1.0625;

    /// <summary>The c for which z − c z² is 2 − 2 T₂(δ − z / ω) / T₂(δ).</summary>
    private const double Curvature = (2 * Shift * Shift - 1) / (16 * Shift * Shift);

    /// <summary>By how much each level widens the range of eigenvalues; 4 without damping.</summary>
    private const double Widening = (1 + Shift) / (8 * Shift * Curvature);

    /// <summary>
    /// Designing the levels for a step half as long again leaves 93% of the mass to bear dashpots and coupling.
    /// </summary>
    private const double Reserve = 1.5 * 1.5;

    private readonly double coarseLimit;
    private readonly double designLimit;

    /// <param name="coarseLimit">The largest eigenvalue that the coarse step is stable for.</param>
    /// <param name="largest">The model's.</param>
    internal LevelLadder(double coarseLimit, double largest, bool hasReserve)
    {
        (this.coarseLimit, designLimit) = (coarseLimit, coarseLimit / (hasReserve ? Reserve : 1));
        Finest = LevelOf(largest);
    }

    /// <summary>Level l is computed 2ˡ times in a step.</summary>
    public int Finest { get; }

    /// <summary>The largest eigenvalue that a level takes.</summary>
    internal double Limit(int level) => Margin * (level == 0 ? coarseLimit : Range(level));

    /// <summary>The c τ² of a level, in s².</summary>
    internal double Coefficient(int level) => 4 * Curvature / Range(level - 1);

    internal int LevelOf(double eigenvalue)
    {
        var level = 0;
        while (eigenvalue > Limit(level))
        {
            level++;
        }

        return level;
    }

    private double Range(int level) => level == 0 ? designLimit : Widening * Range(level - 1);
}

/// <param name="OfElement">The level of each.</param>
public sealed record StepLevels(LevelLadder Ladder, byte[] OfElement)
{
    /// <summary>In one coarse step.</summary>
    public long Updates => OfElement.Sum(level => 1L << level);
}
