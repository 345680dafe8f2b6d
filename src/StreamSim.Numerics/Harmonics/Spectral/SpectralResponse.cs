using System.Numerics;
using StreamSim.Numerics.Assembled;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sheets;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Sparse;

namespace StreamSim.Numerics.Harmonics.Spectral;

/// <summary>A model's spectral elements in the frequency domain. Any number of experiments may use it at once.</summary>
public sealed class SpectralResponse
{
    private readonly SpectralBody body;
    private readonly SpectralBody? sheet;
    private readonly SpectralBlock[] blocks;
    private readonly BlockSystem system;
    private readonly bool[] isFixed;
    private readonly bool[] isPressure;
    private readonly double[] masses;

    /// <summary>
    /// A pressure is solved for in units of ω times this impedance, which makes the coupled system symmetric and even.
    /// </summary>
    private readonly double impedance;

    public SpectralResponse(WaveModel model)
    {
        var parts = new SpectralSystem(model);
        (body, sheet, blocks) = (parts.Body, parts.Sheet, parts.Blocks);
        (isFixed, isPressure, masses) = (parts.IsFixed, parts.IsPressure, parts.Masses);
        system = new BlockSystem(
            masses.Length,
            Array.ConvertAll(blocks, block => block.Unknowns),
            Array.ConvertAll(blocks, block => block.Place)
        );
        var media = model.Materials.Concat(sheet?.Model.Materials ?? []).Select(material => material.Typical).ToList();
        impedance =
            media.Find(medium => medium.Phase == Phase.Solid) is { } solid
            && media.Find(medium => medium.Phase == Phase.Fluid) is { } fluid
                ? Math.Sqrt(fluid.Density * solid.Density) * solid.FastestSpeed
                : 1;
    }

    public FrequencyProblem For(
        IReadOnlyList<Cause> causes,
        IReadOnlyList<Channel> channels,
        PointLocator locator,
        SparseSolver solver
    )
    {
        var loads = causes.Select(cause => cause.Point is { } source ? LoadsOf(source, locator) : []).ToList();
        var probes = channels.Select(channel => ProbeOf(channel, locator)).ToList();
        return new FrequencyProblem(system.Size, system.Bytes(solver), (omega, mixes, parallel) =>
        {
            var drives = Array.ConvertAll(mixes, mix =>
            {
                var drive = new SpectralDrive(body, system.Size, omega);
                foreach (var (cause, own, strength) in causes.Zip(loads, mix))
                {
                    own.ForEach(term => drive.Loads[term.Unknown] += strength * term.Weight);
                    cause.Waves.ToList().ForEach(wave => drive.AddWave(wave, strength));
                    if (cause.Boundary >= 0 && strength != 0)
                    {
                        drive.AddBoundary(cause.Boundary, strength);
                    }
                }

                return drive;
            });
            var (fields, warning) = Solve(omega, drives, solver, parallel);
            Complex Read(Complex[] field, (int[] Unknowns, ChannelProbe Probe) at) =>
                Complex.Pow(Complex.ImaginaryOne * omega, at.Probe.Derivatives)
                * at.Unknowns.Zip(at.Probe.Weights)
                    .Aggregate(Complex.Zero, (sum, term) => sum + term.Second * field[term.First]);
            return new Response(
                Array.ConvertAll(fields, field => probes.Select(probe => Read(field, probe)).ToArray()),
                warning
            );
        });
    }

    private List<(int Unknown, double Weight)> LoadsOf(Source source, PointLocator locator)
    {
        var part = body;
        if (body.Model.Immersed is { } immersed && source.Mechanism is Force && immersed.Holds(source.Position))
        {
            (part, locator, source) = (sheet!, immersed.Locator, immersed.Flatten(source));
        }

        return
        [
            .. from load in new SourceLoads(part.Model, part.Reference, locator).Of(source)
            from point in Enumerable.Range(0, part.Reference.PointCount)
            where part.Frames?.IsSupported(load.Element, point) != true
            from component in Enumerable.Range(0, load.Weights.Length)
            select (part.FirstAt(load.Element, point) + component, source.Amplitude * load.Weights[component][point]),
        ];
    }

    private (int[] Unknowns, ChannelProbe Probe) ProbeOf(Channel channel, PointLocator locator)
    {
        var part = body;
        if (
            body.Model.Immersed is { } immersed
            && channel.Quantity != Quantity.Pressure
            && immersed.Holds(channel.Receiver.Position)
        )
        {
            (part, locator) = (sheet!, immersed.Locator);
            channel = channel with
            {
                Receiver = channel.Receiver with { Position = ImmersedSheet.Flatten(channel.Receiver.Position, immersed.Axis) },
            };
        }

        var probe = ChannelProbes.For(channel, part.Model, part.Reference, locator);
        return ([.. probe.Weights.Select((_, point) => part.FirstAt(probe.Element, point) + probe.Component)], probe);
    }

    private (Complex[][] Fields, string? Warning) Solve(
        Complex omega,
        SpectralDrive[] drives,
        SparseSolver solver,
        ParallelOptions parallel
    )
    {
        Complex ofRow = impedance / omega,
            ofColumn = impedance * omega;
        Complex Row(int unknown) =>
            isFixed[unknown] ? 0
            : isPressure[unknown] ? ofRow
            : 1;
        Complex Column(int unknown) =>
            isFixed[unknown] ? 0
            : isPressure[unknown] ? ofColumn
            : 1;
        ComplexMatrix Scaled(int block)
        {
            var (matrix, unknowns) = (blocks[block].Matrix(omega), blocks[block].Unknowns);
            var columns = Array.ConvertAll(unknowns, Column);
            for (var row = 0; row < unknowns.Length; row++)
            {
                var line = matrix[row];
                var (factor, own) = (
                    Row(unknowns[row]),
                    line[row].Magnitude * (isPressure[unknowns[row]] ? impedance * impedance : 1)
                );
                for (var column = 0; column < line.Length; column++)
                {
                    line[column] *= factor * columns[column];
                }

                line[row] += isFixed[unknowns[row]] ? own : 0;
            }

            return matrix;
        }

        var rights = Array.ConvertAll(drives, drive =>
        {
            var interior = body.Model.InteriorElements;
            system.AddProducts(
                -1,
                Enumerable.Range(0, blocks.Length),
                block => blocks[block].Matrix(omega),
                drive.Prescribed,
                drive.Loads
            );
            system.AddProducts(
                1,
                Enumerable.Range(interior, body.Model.Mesh.ElementCount - interior),
                block => blocks[block].Matrix(omega),
                drive.Incident,
                drive.Loads
            );
            return drive.Loads.Select((load, unknown) => Row(unknown) * load).ToArray();
        });
        double[] inertia =
        [
            .. masses.Select((mass, unknown) => mass * (omega * omega * Row(unknown) * Column(unknown)).Magnitude),
        ];
        var (solutions, warning) = system.Solve(Scaled, rights, inertia, solver, parallel);
        return (
            [
                .. solutions.Zip(drives, (solution, drive) =>
                    solution.Select((value, unknown) => Column(unknown) * value + drive.Prescribed[unknown]).ToArray()
                ),
            ],
            warning
        );
    }
}
