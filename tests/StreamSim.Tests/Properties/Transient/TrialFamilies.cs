namespace StreamSim.Tests.Properties.Transient;

/// <summary>A kind of random case, and how many of its seeds each set of tests runs.</summary>
/// <param name="Quick">The seeds from 1 to this are in the default set.</param>
/// <param name="All">The further seeds up to this are in the long set.</param>
internal sealed record TrialFamily(string Name, int Quick, int All, Func<int, Trial> Draw);

internal static class TrialFamilies
{
    public static IReadOnlyList<TrialFamily> All { get; } =
    [
        new("tank, spectral elements", 3, 12, seed => FluidTrials.Tank(seed, 2, "spectral")),
        new("tank, spectral elements, 3D", 1, 3, seed => FluidTrials.Tank(seed, 3, "spectral")),
        new("tank, local leapfrog", 1, 6, seed => FluidTrials.Tank(seed, 2, "local")),
        new("tank, local leapfrog, 3D", 0, 1, seed => FluidTrials.Tank(seed, 3, "local")),
        new("tank, dg", 1, 6, seed => FluidTrials.Tank(seed, 2, "dg")),
        new("tank, dg, centred", 1, 4, seed => FluidTrials.Tank(seed, 2, "dg-centred")),
        new("tank, dg, local steps", 1, 3, seed => FluidTrials.Tank(seed, 2, "dg-local")),
        new("tank, dual-primal", 1, 6, seed => FluidTrials.Tank(seed, 2, "dual-primal")),
        new("tank, Crank-Nicolson", 0, 3, seed => FluidTrials.Tank(seed, 2, "crank-nicolson")),
        new("tank, domain splitting", 1, 3, seed => FluidTrials.Tank(seed, 2, "domain-splitting")),
        new("point source in a solid, spectral elements", 2, 10, seed => SolidTrials.PointSource(seed, 2, "spectral")),
        new("point source in a solid, spectral elements, 3D", 0, 1, seed => SolidTrials.PointSource(seed, 3, "spectral")),
        new("plane wave in a solid, spectral elements", 2, 8, seed => SolidTrials.PlaneWave(seed, "spectral")),
        new("plane wave in a solid, local leapfrog", 1, 4, seed => SolidTrials.PlaneWave(seed, "local")),
        new("plane wave in a solid, dg", 1, 4, seed => SolidTrials.PlaneWave(seed, "dg")),
        new("plane wave in a solid, dg, local steps", 0, 3, seed => SolidTrials.PlaneWave(seed, "dg-local")),
        new("plane wave in a solid, domain splitting", 0, 3, seed => SolidTrials.PlaneWave(seed, "domain-splitting")),
        new("anisotropy, spectral elements", 2, 10, seed => SolidTrials.Anisotropic(seed, 2, "spectral")),
        new("anisotropy, spectral elements, 3D", 1, 3, seed => SolidTrials.Anisotropic(seed, 3, "spectral")),
        new("anisotropy, dg", 1, 4, seed => SolidTrials.Anisotropic(seed, 2, "dg")),
        new("anisotropy, Crank-Nicolson", 0, 2, seed => SolidTrials.Anisotropic(seed, 2, "crank-nicolson")),
        new("water over rock", 1, 4, SolidTrials.Seabed),
        new("network", 8, 40, LineTrials.Network),
        new("column, spectral elements", 4, 20, seed => LineTrials.Column(seed, "spectral-elements")),
        new("column, finite differences", 4, 20, seed => LineTrials.Column(seed, "finite-differences")),
        new("column, dual-primal", 1, 6, seed => LineTrials.Column(seed, "dual-primal")),
        new("column, linear elements", 1, 6, seed => LineTrials.Column(seed, "linear-elements")),
        new("Burgers' shock", 3, 12, FlowTrials.Burgers),
        new("nozzle", 2, 10, FlowTrials.Nozzle),
        new("plate", 1, 6, seed => SheetTrials.Dry(seed, isPlate: true)),
        new("membrane", 1, 6, seed => SheetTrials.Dry(seed, isPlate: false)),
        new("sheet across a duct", 1, 5, SheetTrials.InDuct),
        new("retarded potentials", 1, 3, SheetTrials.InOpenFluid),
        new("rigid sphere on panels", 1, 4, seed => SphereTrials.Rigid(seed)),
        new("matrices on panels", 1, 3, seed => SphereTrials.Breathing(seed, "matrices")),
        new("modes on panels", 0, 3, seed => SphereTrials.Breathing(seed, "modes")),
        new("cavity in a solid", 1, 3, SphereTrials.Cavity),
        new("spherical shell", 2, 10, seed => SphereTrials.Shell(seed)),
        new("patch on a cylinder", 1, 4, seed => CylinderTrials.Patch(seed)),
        new("monopole in a cylinder", 1, 4, seed => CylinderTrials.Monopole(seed)),
    ];
}
