using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Harmonics.Boundary;

/// <summary>A parameter of a surface's shape.</summary>
/// <param name="MovesReceivers">Whether each goes with the nearest point of the surface. One on the surface always does.</param>
public sealed record ShapeParameter(string Name, ShapeMotion Motion, bool MovesReceivers);

/// <summary>
/// Collocation of c p + ∫ p ∂g/∂n = ∫ g q + p_inc, with n out of the fluid and q = ∂p/∂n (Ali and Rajakumar 2004, §5.2). The free
/// term c comes from the static kernel. Outside, each node's equation has i times CHIEF's null-field equation added, at a point
/// just behind the node; that is Burton and Miller's combination by a difference, and so has no irregular frequencies.
/// </summary>
public sealed class BoundaryElements
{
    private readonly BoundaryModel model;
    private readonly BoundarySpace space;
    private readonly IReadOnlyList<ShapeParameter> parameters;
    private readonly bool hasPower;
    private readonly Lazy<double[]> depths;
    private readonly Lazy<(int Patch, Vec Xi, double Distance)[]> feet;

    /// <summary>Its outputs are the channels; then for each parameter the rate of each pressure; then the power.</summary>
    /// <param name="hasNullField">False leaves the irregular frequencies in.</param>
    public BoundaryElements(BoundaryModel model, IReadOnlyList<ShapeParameter> parameters, bool hasPower, bool hasNullField)
    {
        (this.model, space, this.parameters, this.hasPower) = (model, model.Space, parameters, hasPower);
        depths = new(() => model.IsOutside && hasNullField ? space.Depths() : []);
        feet = new(() => [.. model.Channels.Select(channel => space.Nearest(channel.Receiver.Position))]);
    }

    public FrequencyProblem Problem => new(space.Nodes.Length, 16 * Math.Pow(space.Nodes.Length, 2), Solve);

    private Response Solve(Complex omega, Complex[][] mixes, ParallelOptions parallel)
    {
        var (green, count) = (model.GreenAt(omega), space.Nodes.Length);
        var laws = space.Patches.Select((_, patch) => model.LawOf(patch, omega)).ToArray();

        // A node's unknown x gives p = a x and q = b x, besides what is prescribed.
        var unknowns = Array.ConvertAll(space.Nodes, node =>
            laws[node.Patch].FixesPressure
                ? (A: 0, B: 4 / space.SizeOf(node.Patch))
                : (A: Complex.One, B: -laws[node.Patch].Robin)
        );
        var fields = Array.ConvertAll(mixes, mix =>
        {
            var given = space.Patches.Select((_, patch) => model.GivenOn(patch, mix, omega)).ToArray();
            return (
                P: Array.ConvertAll(space.Nodes, node => laws[node.Patch].FixesPressure ? given[node.Patch] : 0),
                Q: Array.ConvertAll(space.Nodes, node => laws[node.Patch].FixesPressure ? 0 : given[node.Patch])
            );
        });
        var (matrix, rights) = (new ComplexMatrix(count, count), Array.ConvertAll(mixes, _ => new Complex[count]));
        Each(count, green, parallel, (row, layers) =>
        {
            var (targets, line) = (TargetsOf(row, green), matrix.Entries.AsMemory(row * count, count));
            layers.Clear();
            var still = layers.Add(targets[0].Position, 1, space.FinestAtNodes);
            layers.Double[row] += model.Sign * (model.IsOutside ? 1 : 0) - still;
            Array.ForEach(targets[1..], target => layers.Add(target.Position, target.Weight));
            for (var column = 0; column < count; column++)
            {
                line.Span[column] =
                    model.Sign * layers.Double[column] * unknowns[column].A - layers.Single[column] * unknowns[column].B;
            }

            foreach (var (right, mix, field) in rights.Zip(mixes, fields))
            {
                right[row] = targets.Aggregate(Potential(layers, field), (sum, target) =>
                    sum + target.Weight * model.Incident(green, mix, target.Position)
                );
            }
        });
        var factors = new ComplexLu(matrix, parallel);
        (Complex[] P, Complex[] Q) Solved(Complex[] right) =>
            factors.Solve(right) is var x
                ? ([.. x.Zip(unknowns, (value, own) => value * own.A)], [.. x.Zip(unknowns, (value, own) => value * own.B)])
                : default;
        var values = mixes.Select(
            (mix, index) =>
            {
                var field = Solved(rights[index]);
                ComplexKernel.AddScaled(1, fields[index].P, field.P);
                ComplexKernel.AddScaled(1, fields[index].Q, field.Q);
                return Outputs(green, omega, mix, field, Solved, parallel);
            }
        );

        // The smallest eigenvalue is about the distance from a resonance, in radians of phase across the fluid.
        return new Response(
            [.. values],
            model.IsOutside
                ? null
                : Resonance.Near(
                    Resonance.Growth(count, vector => factors.Solve(vector))
                        * Math.Max(green.Wavenumber.Magnitude * space.Bounds.Size.Length / 8, 1e-3)
                )
        );
    }

    private void Each(int count, Green green, ParallelOptions parallel, Action<int, LayerPotentials> body) =>
        LayerPotentials.Each(space, green, count, parallel, body);

    /// <summary>The null-field point is an eighth of a wavelength behind its node, or nearer if the body is thin there.</summary>
    private (Vec Position, Complex Weight)[] TargetsOf(int row, Green green) =>
        space.Nodes[row] is var node && depths.Value.Length > 0
            ?
            [
                (node.Position, 1),
                (
                    node.Position - Math.Min(depths.Value[row] / 2, Math.PI / 4 / green.Wavenumber.Magnitude) * node.Normal,
                    -Complex.ImaginaryOne
                ),
            ]
            : [(node.Position, 1)];

    /// <summary>∫ g q − ∫ p ∂g/∂n.</summary>
    private Complex Potential(LayerPotentials layers, (Complex[] P, Complex[] Q) field) =>
        ComplexKernel.Dot(layers.Single, field.Q) - model.Sign * ComplexKernel.Dot(layers.Double, field.P);

    private Complex AtFoot(int channel, Complex[] values) =>
        space.ValueAt(feet.Value[channel].Patch, feet.Value[channel].Xi, values);

    /// <summary>
    /// The nearest pressure makes up what the static kernel misses, so this holds next to the surface and on it.
    /// </summary>
    private Complex Scattered(int channel, LayerPotentials layers, (Complex[] P, Complex[] Q) field)
    {
        layers.Clear();
        var still = layers.Add(model.Channels[channel].Receiver.Position, 1);
        return Potential(layers, field) + AtFoot(channel, field.P) * ((model.IsOutside ? 0 : 1) + model.Sign * still);
    }

    private Complex Rate(
        LayerPotentials layers,
        Vec target,
        Vec velocity,
        ShapeMotion? motion,
        (Complex[] P, Complex[] Q) field,
        Complex nearest,
        double finest = 1e-9
    ) =>
        model.Sign
        * layers.Rate(target, velocity, motion, Array.ConvertAll(field.Q, slope => model.Sign * slope), field.P, nearest, finest);

    private Complex[] Outputs(
        Green green,
        Complex omega,
        Complex[] mix,
        (Complex[] P, Complex[] Q) field,
        Func<Complex[], (Complex[] P, Complex[] Q)> solve,
        ParallelOptions parallel
    )
    {
        var (channels, values) = (model.Channels, new Complex[model.Channels.Count]);
        Each(values.Length, green, parallel, (index, layers) =>
            values[index] = model.Read(channels[index], green, mix, omega, direction =>
                direction is { } along
                    ? Rate(layers, channels[index].Receiver.Position, along, null, field, AtFoot(index, field.P))
                    : Scattered(index, layers, field)
            )
        );
        int[] pressures = [.. Enumerable.Range(0, channels.Count).Where(index => channels[index].Quantity == Quantity.Pressure)];
        var rates = parameters.SelectMany(parameter =>
        {
            // The rates obey the same equations, loaded by the rates of the kernels and of the incident field.
            var (right, own) = (new Complex[space.Nodes.Length], new Complex[pressures.Length]);
            Each(right.Length, green, parallel, (row, layers) =>
            {
                var velocity = parameter.Motion(space.Nodes[row].Patch, space.Nodes[row].Xi).Position;
                right[row] = TargetsOf(row, green)
                    .Select(
                        (target, index) =>
                            target.Weight
                            * (
                                Rate(
                                    layers,
                                    target.Position,
                                    velocity,
                                    parameter.Motion,
                                    field,
                                    field.P[row],
                                    index == 0 ? space.FinestAtNodes : 1e-9
                                ) + model.Incident(green, mix, target.Position, velocity)
                            )
                    )
                    .Aggregate(Complex.Add);
            });
            var change = solve(right);
            Each(own.Length, green, parallel, (index, layers) =>
            {
                var (channel, position, (patch, xi, distance)) = (
                    pressures[index],
                    channels[pressures[index]].Receiver.Position,
                    feet.Value[pressures[index]]
                );
                var velocity =
                    parameter.MovesReceivers || distance < 1e-6 * space.SizeOf(patch)
                        ? parameter.Motion(patch, xi).Position
                        : default;
                own[index] =
                    Scattered(channel, layers, change)
                    + Rate(layers, position, velocity, parameter.Motion, field, AtFoot(channel, field.P), 1e-6)
                    + (model.IsScattered ? 0 : model.Incident(green, mix, position, velocity));
            });
            return own;
        });
        return [.. values, .. rates, .. hasPower ? [model.Power(space.Nodes, field.P, field.Q, omega)] : Array.Empty<Complex>()];
    }
}
