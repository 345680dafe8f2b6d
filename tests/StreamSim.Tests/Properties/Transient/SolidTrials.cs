using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation;
using StreamSim.Validation.Exact;

namespace StreamSim.Tests.Properties.Transient;

/// <summary>Isotropic and anisotropic solids. The scene's speed is that of the slowest waves.</summary>
internal static class SolidTrials
{
    /// <summary>The indices of Voigt's notation, by pair of axes.</summary>
    private static readonly int[][] Voigt =
    [
        [0, 5, 4],
        [5, 1, 3],
        [4, 3, 2],
    ];

    /// <summary>A force or a moment between absorbing layers, with or without Q, against the full space.</summary>
    public static Trial PointSource(int seed, int dimension, string methodName)
    {
        var scene = new Scene(seed, dimension);
        var method = VolumeMethod.Draw(scene, methodName, scene.Each(_ => scene.Uniform(1.5, 1.8)), needsBox: true);
        var vp = scene.Speed * scene.Uniform(1.5, 2.5);
        var qs = scene.Pick(double.PositiveInfinity, scene.LogUniform(15, 200));
        var qp = qs * scene.Uniform(1, 1.6);
        var losses = double.IsFinite(qs) ? $", qp = {qp}, qs = {qs}, reference-frequency = {scene.Frequency}" : "";
        var force = scene.Direction();
        var tensor = Matrix3.Outer(scene.Direction()) + scene.Uniform(-1, 1) * Matrix3.Outer(scene.Direction());
        var letters = Axes.Letters(dimension);
        var entries =
            from row in Enumerable.Range(0, dimension)
            from column in Enumerable.Range(row, dimension - row)
            select $"{letters[row]}{letters[column]} = {tensor[column][row]}";
        var isForce = scene.Chance(0.5);
        var mechanism = isForce
            ? $"force, direction = {scene.List(force)}"
            : $"moment, tensor {{ {string.Join(", ", entries)} }}";
        var source = scene.Each(_ => scene.Uniform(0.35, 0.45));
        var receiver = scene.Each(_ => scene.Uniform(1.2, 1.5));
        var width = scene.Wavelength * scene.Pick(0, scene.Uniform(0.04, 0.07));
        var (quantity, derivatives) = scene.Pick(("displacement", 0), ("velocity", 1));
        var model = $$"""
            materials.m { type = elastic, density = {{scene.Density}}, vp = {{vp}}, vs = {{scene.Speed}}{{losses}} }
            boundaries.default = pml
            {{(dimension == 3 ? "pml.elements = 4, precision = single, time.scheme = leapfrog" : "")}}
            sources.s { type = {{mechanism}}, position = {{scene.At(source)}}, width = {{width}}, {{scene.Signal}} }
            receivers.r { position = {{scene.At(receiver)}}, record = {{quantity}} }
            time.end = {{4.5 / scene.Frequency}}
            """;
        var space = new FullSpace(dimension, width);
        var offset = scene.Wavelength * (receiver - source);
        Complex[] Response(Complex omega)
        {
            var p = Kjartansson.Speed(vp, qp, omega, scene.Frequency);
            var s = Kjartansson.Speed(scene.Speed, qs, omega, scene.Frequency);
            return isForce
                ? space.Force(omega, scene.Density, p, s, force, offset)
                : space.Moment(omega, scene.Density, p, s, tensor, offset);
        }

        return method.Trial(model, run => scene.Histories(run, Response, derivatives)) with
        {
            Tolerance = 0.02,
        };
    }

    /// <summary>A P or S wave that enters through absorbing sides must cross the model unchanged.</summary>
    public static Trial PlaneWave(int seed, string methodName)
    {
        var scene = new Scene(seed, 2);
        var size = scene.Each(_ => scene.Uniform(1, 1.6));
        var method = VolumeMethod.Draw(scene, methodName, size);
        var vp = scene.Speed * scene.Uniform(1.3, 3);
        var direction = scene.Direction();
        var wave = scene.Pick("p", "sv", "sh");
        var receiver = scene.Each(axis => scene.Uniform(0, size[axis]));
        var (quantity, derivatives) = scene.Pick(("displacement", 0), ("velocity", 1));
        var model = $$"""
            motion = {{(wave == "sh" ? "antiplane" : "in-plane")}}
            materials.m { type = elastic, density = {{scene.Density}}, vp = {{vp}}, vs = {{scene.Speed}} }
            boundaries.default = absorbing
            sources.s { type = plane-wave, direction = {{scene.List(direction)}}, {{scene.Signal}} }
            {{(wave == "sh" ? "" : $"sources.s.wave = {wave}")}}
            receivers.r { position = {{scene.At(receiver)}}, record = {{quantity}} }
            time.end = {{5.5 / scene.Frequency}}
            """;
        double[] polarisation = wave switch
        {
            "p" => [direction.X, direction.Y],
            "sv" => [direction.Y, -direction.X],
            _ => [1],
        };

        // At time zero the wave is at a corner of the mesh's bounding box.
        Vec[] corners = [default, size, size with { X = 0 }, size with { Y = 0 }];
        var start = Enumerable.Range(0, 2).Sum(axis => corners.Min(corner => direction[axis] * scene.World(corner)[axis]));
        var delay = (direction.Dot(scene.World(receiver)) - start) / (wave == "p" ? vp : scene.Speed);
        Complex[] Response(Complex omega) =>
            [.. polarisation.Select(share => share * Complex.Exp(-Complex.ImaginaryOne * omega * delay))];
        return method.Trial(model, run => scene.Histories(run, Response, derivatives));
    }

    /// <summary>
    /// A sheet of displacement in a solid of general anisotropy splits into plane waves, whose speeds and polarisations are the
    /// eigenpairs of Christoffel's matrix. The run ends before the sides are felt.
    /// </summary>
    public static Trial Anisotropic(int seed, int dimension, string methodName)
    {
        const double Width = 0.2;
        const double HalfSize = 1.1;
        var scene = new Scene(seed, dimension);
        var method = VolumeMethod.Draw(scene, methodName, scene.Each(_ => 2 * HalfSize));
        var (keys, stiffness) = Stiffness(scene);
        var tilt = scene.Uniform(-90, 90);
        var azimuth = dimension == 3 ? scene.Uniform(0, 360) : 0;
        var normal = scene.Direction();
        var push = scene.Direction();
        var distance = scene.Uniform(0.5, 1.5) * Width;
        var middle = scene.Each(_ => HalfSize);
        var speedLimit = Math.Sqrt(stiffness.L2Norm() / scene.Density);
        var end = 0.8 * HalfSize * scene.Wavelength / speedLimit;
        var model = $$"""
            materials.m { type = anisotropic, density = {{scene.Density}}, stiffness { {{keys}} }, tilt = {{tilt}} }
            {{(dimension == 3 ? $"materials.m.azimuth = {azimuth}" : "")}}
            initial.u {
              quantity = displacement, direction = {{scene.List(push)}}, amplitude = {{scene.Amplitude}}
              position = {{scene.List(scene.World(middle) - distance * scene.Wavelength * normal)}}
              normal = {{scene.List(normal)}}, width = {{Width * scene.Wavelength}}
            }
            receivers.r.position = {{scene.At(middle)}}
            time.end = {{end}}
            output.interval = {{end / 40}}
            """;
        var waves = Christoffel(stiffness / scene.Density, tilt, azimuth, normal, dimension).Evd(Symmetricity.Symmetric);
        double Motion(int component, double time) =>
            Enumerable
                .Range(0, dimension)
                .Sum(wave =>
                {
                    var polarisation = Vec.From(waves.EigenVectors.Column(wave).ToArray());
                    var travel = Math.Sqrt(waves.EigenValues[wave].Real) * time / scene.Wavelength;
                    double Bump(double x) => Math.Exp(-x * x / (2 * Width * Width));
                    var bothWays = (Bump(distance - travel) + Bump(distance + travel)) / 2;
                    return polarisation[component] * polarisation.Dot(push) * bothWays;
                });
        return method.Trial(model, run =>
            [
                .. from component in Enumerable.Range(0, dimension)
                from sample in Enumerable.Range(0, (int)run.Time.Samples)
                select scene.Amplitude * Motion(component, sample * run.Time.Interval),
            ]
        );
    }

    /// <summary>Water over rock has no closed form, so spectral elements and discontinuous Galerkin check each other.</summary>
    public static Trial Seabed(int seed)
    {
        var scene = new Scene(seed, 2);
        var size = new Vec(scene.Uniform(1.5, 2), 1.6);
        var floor = 0.2 * scene.Whole(2, 4);
        var vs = scene.Speed * scene.Uniform(1, 2);
        var source = new Vec(scene.Uniform(0.3, 0.5), scene.Uniform(floor + 0.3, 1.3));
        var model = $$"""
            {{scene.Box(size, 0.2001)}}
            materials.rock { type = elastic, density = {{scene.Density * scene.Uniform(1, 3)}} }
            materials.rock { vp = {{vs * scene.Uniform(1.5, 2.2)}}, vs = {{vs}} }
            materials.water { type = acoustic, density = {{scene.Density}}, vp = {{scene.Speed}} }
            materials.water.region.zmin = {{scene.World(new Vec(0, floor)).Y}}
            boundaries { default = free, zmin = {{scene.Pick("free", "rigid", "absorbing")}} }
            sources.s { type = monopole, position = {{scene.At(source)}}, width = {{0.06 * scene.Wavelength}}, {{scene.Signal}} }
            receivers.r.record = velocity
            receivers.r.line { from = {{scene.At(new Vec(1.2, 0.13))}}, to = {{scene.At(new Vec(1.4, 1.47))}}, count = 4 }
            time.end = {{4.5 / scene.Frequency}}
            output.interval = {{0.04 / scene.Frequency}}
            accuracy = 0.004
            """;
        return Trial.Against($"{model}\nmesh.degree = 5", 0.01, _ => Recording.Of($"{model}\nmethod = dg")[""]);
    }

    /// <summary>An isotropic stiffness, with every one of the 21 constants moved at random.</summary>
    private static (string Keys, Matrix<double> Stiffness) Stiffness(Scene scene)
    {
        var mu = 1.3 * scene.Density * scene.Speed * scene.Speed;
        var lambda = mu * scene.Uniform(0, 1.5);
        var stiffness = CreateMatrix.Dense<double>(6, 6);
        var keys = new List<string>();
        for (var row = 0; row < 6; row++)
        {
            for (var column = row; column < 6; column++)
            {
                var isotropic =
                    (column < 3 ? lambda : 0)
                    + (
                        row != column ? 0
                        : row < 3 ? 2 * mu
                        : mu
                    );
                var change = row == column ? scene.Uniform(0, 0.6) : scene.Uniform(-0.15, 0.15);
                stiffness[row, column] = stiffness[column, row] = isotropic + change * mu;
                keys.Add($"c{row + 1}{column + 1} = {stiffness[row, column]}");
            }
        }

        return (string.Join(", ", keys), stiffness);
    }

    /// <summary>
    /// Christoffel's matrix on the mesh's axes, for a material whose z leans towards +x and then turns about z.
    /// </summary>
    private static Matrix<double> Christoffel(Matrix<double> moduli, double tilt, double azimuth, Vec normal, int dimension)
    {
        var (sinTilt, cosTilt) = double.SinCosPi(tilt / 180);
        var (sinTurn, cosTurn) = double.SinCosPi(azimuth / 180);
        var lean = CreateMatrix.DenseOfRowArrays<double>([cosTilt, 0, sinTilt], [0, 1, 0], [-sinTilt, 0, cosTilt]);
        var turn = CreateMatrix.DenseOfRowArrays<double>([cosTurn, -sinTurn, 0], [sinTurn, cosTurn, 0], [0, 0, 1]);
        var toMesh = dimension == 3 ? turn * lean : lean.RemoveRow(1);
        var own = toMesh.TransposeThisAndMultiply(CreateVector.Dense(normal.ToArray(dimension)));
        var christoffel = CreateMatrix.Dense(3, 3, (i, k) =>
            Enumerable.Range(0, 9).Sum(pair => moduli[Voigt[i][pair / 3], Voigt[k][pair % 3]] * own[pair / 3] * own[pair % 3])
        );
        return toMesh * christoffel * toMesh.Transpose();
    }
}
