using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Tests.Support;
using StreamSim.Validation;
using StreamSim.Validation.Exact;

namespace StreamSim.Tests.Numerics;

/// <summary>The reference of LOH.1 is verified here against closed forms, with no help from the solver.</summary>
public sealed class WavenumberIntegralTests
{
    public static TheoryData<int> Seeds => [1, 2, 3];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Without_a_surface_it_is_the_Greens_function_of_the_full_space(int seed)
    {
        var random = new Random(seed);
        var rock = RandomRock(random);
        var depth = Between(random, 500, 2000);
        var place = new Vec(Between(random, -3000, 3000), Between(random, -3000, 3000));
        var tensor = RandomTensor(random);
        var ground = new LayeredHalfSpace([new Layer(rock, 0.3 * depth)], rock) { HasFreeSurface = false };
        var time = new TimeGrid(Interval: 0.02, StepsPerSample: 1, Samples: 250);
        var wavelet = Synthesis.Wavelet("gaussian", frequency: 2);

        var expected = Synthesis.Histories(wavelet, time, omega =>
            new FullSpace(3).Moment(omega, rock.Density, rock.Vp, rock.Vs, tensor, place with { Z = depth })
        );
        var integral = new WavenumberIntegral(ground, tensor, depth, [place], duration: 5);
        Assert.InRange(Outcome.Misfit(expected, Synthesis.Histories(wavelet, time, integral.Displacements)), 0, 1e-5);
    }

    /// <summary>The formulas are Mogi's (1958) for an explosion, and Okada's (1985) for slip on a vertical fault.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_slow_source_in_a_half_space_gives_the_static_displacement(int seed)
    {
        var random = new Random(seed);
        var rock = RandomRock(random);
        var d = Between(random, 500, 2000);
        var x = Between(random, -2, 2) * d;
        var y = Between(random, -2, 2) * d;
        var r = new Vec(x, y, d).Length;
        double[] Computed(Matrix3 tensor)
        {
            // The source grows as exp(t / slowTime), and waves reach the receiver in a three-hundredth of that time.
            var slowTime = 300 * r / rock.Vs;
            var integral = new WavenumberIntegral(new LayeredHalfSpace([], rock), tensor, d, [new Vec(x, y)], duration: slowTime);
            return [.. integral.Displacements(new Complex(0, -1 / slowTime)).Select(value => value.Real)];
        }

        var mogi = new Vec(x, y, d) / (2 * Math.PI * (rock.Lambda + rock.Mu) * r * r * r);
        Assert.InRange(Outcome.Misfit(mogi.ToArray(3), Computed(Matrix3.Identity)), 0, 1e-4);

        var near = 1 / (r * Math.Pow(r + d, 2));
        var far = (3 * r + d) / Math.Pow(r * (r + d), 3);
        var surfaceTerms = new Vec(y * (near - x * x * far), x * (near - y * y * far), -x * y * (2 * r + d) * near / (r * r));
        var direct = 3 * x * y / Math.Pow(r, 5) * new Vec(x, y, d);
        var okada = (direct + rock.Mu / (rock.Lambda + rock.Mu) * surfaceTerms) / (2 * Math.PI * rock.Mu);
        Assert.InRange(Outcome.Misfit(okada.ToArray(3), Computed(new Matrix3(Vec.Unit(1), Vec.Unit(0), default))), 0, 1e-4);
    }

    /// <summary>
    /// The equations of motion are integrated in depth by Runge-Kutta steps, from the surface displacement that the recursion
    /// gives. Once the source's jump is taken off, what is left must be waves that die away downwards.
    /// </summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_plane_wave_in_layers_obeys_the_equations_of_motion(int seed)
    {
        var random = new Random(seed);
        Layer[] layers = [new(RandomRock(random), Between(random, 100, 400)), new(RandomRock(random), Between(random, 100, 400))];
        var ground = new LayeredHalfSpace(layers, RandomRock(random));
        var omega = new Complex(Between(random, 2, 10), -Between(random, 0.5, 2));
        var k = Between(random, 0.001, 0.005);
        var aboveSource = new Layer(ground.HalfSpace, 200);
        var depth = layers.Sum(layer => layer.Thickness) + aboveSource.Thickness;

        // The jumps are in u_r, u_z, u_t, σ_rz, σ_zz and σ_tz, and are of like effect.
        Complex[] jump = [.. Enumerable.Range(0, 6).Select(index => Between(random, -1, 1) * (index < 3 ? 1 : 1e7))];
        var inPlane = ground.InPlane(omega, k, depth);
        var antiplane = ground.Antiplane(omega, k, depth);
        var fromSlip = inPlane.PerDisplacement.Times(jump[0], jump[1]);
        var fromLoad = inPlane.PerTraction.Times(jump[3], jump[4]);
        var transverse = antiplane.PerDisplacement.A * jump[2] + antiplane.PerTraction.A * jump[5];
        Complex[] state = [fromSlip.First + fromLoad.First, fromSlip.Second + fromLoad.Second, transverse, 0, 0, 0];
        foreach (var layer in layers.Append(aboveSource))
        {
            state = Descend(state, layer, omega, k);
        }

        // Waves that only go down give the impedance of a half-space, whose denominator is k² − ν_p ν_s.
        state = [.. state.Zip(jump, Complex.Subtract)];
        var rock = ground.HalfSpace;
        var inertia = rock.Density * omega * omega;
        var decayP = Complex.Sqrt(k * k - omega * omega / (rock.Vp * rock.Vp));
        var decayS = Complex.Sqrt(k * k - omega * omega / (rock.Vs * rock.Vs));
        var ratio = inertia / (k * k - decayP * decayS);
        var coupling = new Complex(0, k) * (2 * rock.Mu - ratio);
        Complex[] tractions =
        [
            ratio * decayP * state[0] + coupling * state[1],
            ratio * decayS * state[1] - coupling * state[0],
            rock.Mu * decayS * state[2],
        ];
        Assert.Equal(tractions, state[3..], (a, b) => (a / b - 1).Magnitude < 1e-7);
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void The_reference_of_the_full_case_has_converged()
    {
        var time = new TimeGrid(Interval: 0.02, StepsPerSample: 1, Samples: 451);
        var usual = Loh1.Velocities(time, Loh1.PulseWidth);
        var refined = Loh1.Velocities(time, Loh1.PulseWidth, refinement: 1.5);
        Assert.All(refined.Zip(usual, Outcome.Misfit), misfit => Assert.InRange(misfit, 1e-12, 1e-5));
    }

    [Fact]
    public void The_command_passes_right_traces_and_names_the_station_that_is_wrong()
    {
        using var box = new Sandbox();
        var time = new TimeGrid(Interval: 0.02, StepsPerSample: 1, Samples: 125);
        var columns = Loh1.Velocities(time, Loh1.PulseWidth).SelectMany(station => station.Chunk(125)).ToList();
        columns[3 * 2] = [.. columns[3 * 2].Select(value => 1.1 * value)];
        var labels = Recording
            .Load(Examples.Text("papers/scec-loh1") + "mesh.box.elements = [4, 4, 3]\npml.elements = 2")
            .Solver.Channels.Select(channel => $"{channel.Receiver.Name}.{channel.Name}");
        var rows = Enumerable.Range(0, 125).Select(n => $"{0.02 * n},{string.Join(',', columns.Select(column => column[n]))}");
        File.WriteAllLines(box.PathOf("run.csv"), rows.Prepend($"time,{string.Join(',', labels)}"));

        using var output = new StringWriter();
        Assert.Equal(1, Loh1Command.Run([box.PathOf("run.csv")], output, output));
        Assert.StartsWith("| station-03 ", Assert.Single(output.ToString().Split('\n'), line => line.Contains("fails")));

        box.Write("other.csv", "time,a.p\n0,1\n1,2\n");
        Assert.Equal(2, Loh1Command.Run([box.PathOf("other.csv")], output, output));
        Assert.Contains("all ten stations", output.ToString());
    }

    private static double Between(Random random, double least, double most) => least + (most - least) * random.NextDouble();

    private static Rock RandomRock(Random random)
    {
        var vs = Between(random, 1500, 3500);
        return new Rock(Between(random, 1800, 3000), vs * Between(random, 1.5, 2.4), vs);
    }

    private static Matrix3 RandomTensor(Random random)
    {
        double[] m = [.. Enumerable.Range(0, 6).Select(_ => Between(random, -1, 1))];
        return new Matrix3(new Vec(m[0], m[3], m[4]), new Vec(m[3], m[1], m[5]), new Vec(m[4], m[5], m[2]));
    }

    /// <summary>Carries the displacement and the traction from the top of a layer to its bottom.</summary>
    private static Complex[] Descend(Complex[] state, Layer layer, Complex omega, double k)
    {
        const int Steps = 400;
        var rock = layer.Rock;
        var ik = new Complex(0, k);
        var inertia = rock.Density * omega * omega;
        var modulus = rock.Lambda + 2 * rock.Mu;
        Complex[] Slope(Complex[] y)
        {
            var verticalStrain = (y[4] - rock.Lambda * ik * y[0]) / modulus;
            var radialStress = modulus * ik * y[0] + rock.Lambda * verticalStrain;
            return
            [
                y[3] / rock.Mu - ik * y[1],
                verticalStrain,
                y[5] / rock.Mu,
                -inertia * y[0] - ik * radialStress,
                -inertia * y[1] - ik * y[3],
                (rock.Mu * k * k - inertia) * y[2],
            ];
        }

        var h = -layer.Thickness / Steps;
        for (var step = 0; step < Steps; step++)
        {
            // For linear equations, the classical Runge-Kutta step is the Taylor series to the fourth order.
            var next = state;
            for (var order = 4; order >= 1; order--)
            {
                var factor = h / order;
                next = [.. state.Zip(Slope(next), (value, slope) => value + factor * slope)];
            }

            state = next;
        }

        return state;
    }
}
