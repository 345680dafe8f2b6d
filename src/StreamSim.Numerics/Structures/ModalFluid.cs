using MathNet.Numerics.Integration;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Structures;

/// <summary>
/// The fluid on one side of a <see cref="SphericalShell"/>, mode by mode. With s the time derivative in units of c / a, a mode's
/// admittance ρc v / p is the continued fraction c₀ / s + 1 / (c₁ / s + 1 / (… + 1)). That is a ladder of springs that ends in a
/// damper, so it is stable however long the run; each rung is an unknown of the structure, and the first one's rate is the
/// pressure.
/// </summary>
public sealed class ModalFluid
{
    /// <summary>The exact inner ladder has no end. So many rungs follow frequencies up to about 2 × 400 c / a.</summary>
    private const int InnerRungs = 400;

    private readonly SphericalShell shell;
    private readonly Fluid fluid;
    private readonly int[] firsts;

    /// <param name="order">Of the doubly asymptotic approximation; null for the exact fluid.</param>
    public ModalFluid(Structure structure, SphericalShell shell, Fluid fluid, bool isOutside, int? order)
    {
        (this.shell, this.fluid, firsts) = (shell, fluid, new int[shell.LastMode + 1]);
        for (var mode = 0; mode <= shell.LastMode; mode++)
        {
            var (rungs, scale) = (Rungs(mode, isOutside, order), shell.AreaOf(mode) / (fluid.Density * fluid.Speed));
            var first = firsts[mode] = structure.Grow(rungs.Length);
            structure.Couple(2 * mode, first, (isOutside ? 1 : -1) * shell.AreaOf(mode));
            structure.Stiffness.AddRange(
                rungs.Select((rung, index) => (first + index, first + index, scale * rung * fluid.Speed / shell.Radius))
            );
            for (var rung = first + 1; rung < structure.Size; rung++)
            {
                structure.Couple(rung - 1, rung, scale);
            }

            structure.Damping.Add((structure.Size - 1, structure.Size - 1, scale));
        }
    }

    /// <summary>The terms of its pressure towards a point. Outside, that is the scattered part.</summary>
    public (Part, int, double)[] Pressure(Vec point) =>
        [.. shell.Modes(point, isProbe: true).Select((mode, n) => (Part.Rate, firsts[n], mode.Value))];

    /// <summary>
    /// A plane wave along the shell's axis, which first touches it at the wavelet's time zero. The ladders have no mass, so they
    /// need the mean of its two ends over a step.
    /// </summary>
    public Load PlaneWave(double amplitude, Wavelet wavelet)
    {
        var (crossing, rule) = (shell.Radius / fluid.Speed, new GaussLegendreRule(0, 1, shell.LastMode / 2 + 10));
        var (nodes, weights, modes) = (rule.Abscissas, rule.Weights, new (double Value, double Slope)[shell.LastMode + 1]);
        var periods = crossing * wavelet.Spectrum.Highest;
        void AddBetween(double time, double from, double to, int pieces, Span<double> forces)
        {
            for (var point = 0; to > from && point < pieces * nodes.Length; point++)
            {
                var cosine = from + (to - from) * (point / nodes.Length + nodes[point % nodes.Length]) / pieces;
                var pressure =
                    amplitude
                    * wavelet.At(time - (1 + cosine) * crossing)
                    * shell.AreaOf(0)
                    / 4
                    * (to - from)
                    / pieces
                    * weights[point % nodes.Length];
                Jacobi.Fill(0, cosine, modes);
                for (var mode = 0; mode < modes.Length; mode++)
                {
                    forces[2 * mode] -= pressure * modes[mode].Value;
                    forces[firsts[mode]] -= pressure * modes[mode].Value * cosine / (fluid.Density * fluid.Speed);
                }
            }
        }

        // The integral over cos θ ends at the front, and is cut where the wavelet has settled.
        void AddAt(double time, Span<double> forces)
        {
            double Reached(double age) => Math.Clamp((time - age) / crossing - 1, -1, 1);
            var (settled, front) = (Reached(wavelet.Settles), Reached(wavelet.Front ?? double.NegativeInfinity));
            AddBetween(time, -1, settled, 1, forces);
            AddBetween(time, settled, front, (int)Math.Clamp(Math.Ceiling((front - settled) * periods), 1, 1000), forces);
        }

        return new Load(
            (from, to, forces) =>
            {
                AddAt(from, forces);
                AddAt(to, forces);
            },
            new DrivingWavelet(wavelet, 2 * crossing)
        );
    }

    /// <summary>The exact rungs follow from the recurrences of the spherical Bessel functions.</summary>
    private static double[] Rungs(int n, bool isOutside, int? order) =>
        (isOutside, order) switch
        {
            (true, null) => [n + 1, .. Enumerable.Range(0, n).Select(rung => 2.0 * (n - rung) - 1)],
            (false, null) => [n, .. Enumerable.Range(1, InnerRungs).Select(rung => 2.0 * (n + rung) + 1)],
            (true, _) => order == 1 || n == 0 ? [n + 1] : [n + 1, n],
            _ when n == 0 => order == 1 ? [0, 3] : [0, 3, 2],
            _ => order == 1 ? [n] : [n, n + 1],
        };
}
