using System.Runtime.CompilerServices;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Tests.Properties;

/// <summary>
/// The random parameters of one harmonic case. Tests lay a model out in units of its size, about the origin, and
/// <see cref="Place"/> scales it to between a millimetre and ten kilometres and moves it away.
/// </summary>
internal sealed class HarmonicDraw
{
    private readonly Random random;

    public HarmonicDraw(int seed, int dimension, [CallerMemberName] string test = "")
    {
        // Random's first numbers for neighbouring seeds are correlated, so the seed is scrambled, and differently for each test.
        var salted = (ulong)(1000 * test.Sum(letter => letter) + seed);
        random = new Random((int)(salted * salted * 0x9E3779B97F4A7C15 >> 33));
        Dimension = dimension;
        Size = LogUniform(1e-3, 1e4);
        Origin = Size * LogUniform(0.1, 1000) * Direction();
        Density = LogUniform(0.1, 2e4);
        Speed = LogUniform(50, 8000);
    }

    public int Dimension { get; }

    public double Size { get; }

    public Vec Origin { get; }

    public double Density { get; }

    public double Speed { get; }

    public string Fluid => $"materials.fluid {{ type = acoustic, density = {Density}, vp = {Speed} }}";

    /// <summary>The seeds from 1. To explore, set STREAMSIM_SEED_FACTOR to run that many times as many.</summary>
    public static TheoryData<int> Seeds(int count)
    {
        var factor = int.Parse(Environment.GetEnvironmentVariable("STREAMSIM_SEED_FACTOR") ?? "1");
        return [.. Enumerable.Range(1, factor * count)];
    }

    public double Uniform(double low, double high) => low + (high - low) * random.NextDouble();

    public double LogUniform(double low, double high) => Math.Exp(Uniform(Math.Log(low), Math.Log(high)));

    public double Normal() => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);

    /// <summary>Both limits are included.</summary>
    public int Whole(int low, int high) => random.Next(low, high + 1);

    public bool Flip() => random.Next(2) == 0;

    public T OneOf<T>(params T[] options) => options[random.Next(options.Length)];

    public Vec Each(Func<double> component) => Vec.From([.. Enumerable.Range(0, Dimension).Select(_ => component())]);

    public Vec Direction()
    {
        var vector = Each(Normal);
        return vector / vector.Length;
    }

    /// <summary>A point of the box from the origin to a corner, off its sides by a share of its size.</summary>
    public Vec Within(Vec corner, double margin)
    {
        var shares = Each(() => Uniform(margin, 1 - margin));
        return new Vec(shares.X * corner.X, shares.Y * corner.Y, shares.Z * corner.Z);
    }

    /// <summary>The frequency at which the wavenumber times the size has some value.</summary>
    public double Hertz(double wavenumberTimesSize) => wavenumberTimesSize * Speed / Size / (2 * Math.PI);

    public Vec Place(Vec unit) => Origin + Size * unit;

    /// <summary>A vector as a case file writes it.</summary>
    public string List(Vec vector) => $"[{string.Join(", ", vector.ToArray(Dimension))}]";

    public string At(Vec unit) => List(Place(unit));

    public string Box(Vec corner) => $"mesh.box {{ min = {At(default)}, max = {At(corner)} }}";

    public string Receivers(IEnumerable<Vec> places, string record = "") =>
        string.Join('\n', places.Select((place, index) => $"receivers.r{index} {{ position = {At(place)}, {record} }}"));
}
