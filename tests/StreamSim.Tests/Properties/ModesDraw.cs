namespace StreamSim.Tests.Properties;

/// <summary>The random choices of one property test of the modes study.</summary>
internal sealed class ModesDraw(int seed)
{
    // Neighbouring seeds of Random give related sequences, so the seed is scrambled.
    private readonly Random random = new(unchecked((seed + 17) * (seed + 101) * 1_103_515_245) & int.MaxValue);

    /// <summary>Seeds from 1. The environment variable MODES_SEED_FACTOR multiplies their number, for a wider search.</summary>
    public static TheoryData<int> Seeds(int count)
    {
        var factor = int.TryParse(Environment.GetEnvironmentVariable("MODES_SEED_FACTOR"), out var given) ? given : 1;
        return [.. Enumerable.Range(1, count * factor)];
    }

    public static string List<T>(IEnumerable<T> values) => $"[{string.Join(", ", values)}]";

    /// <summary>The letters of a model's axes.</summary>
    public static string Axes(int dimension) => dimension == 2 ? "xz" : "xyz"[..dimension];

    public double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());

    /// <summary>Evenly spread in the logarithm.</summary>
    public double Spread(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    /// <summary>A size from a millimetre to a kilometre.</summary>
    public double Scale() => Spread(1e-3, 1e3);

    /// <summary>Both ends are included.</summary>
    public int Whole(int low, int high) => random.Next(low, high + 1);

    public bool Chance(double share) => random.NextDouble() < share;

    public T OneOf<T>(params T[] options) => options[random.Next(options.Length)];

    /// <summary>The sides of a box. A third of the boxes have equal sides, and so repeated modes.</summary>
    public double[] Sides(int dimension, double mostAspect)
    {
        var scale = Scale();
        var aspect = Chance(1 / 3.0) ? 1 : mostAspect;
        return [.. Enumerable.Range(0, dimension).Select(_ => scale * Spread(1, aspect))];
    }

    /// <summary>The text of a box, somewhere near the origin.</summary>
    public string Box(double[] sides)
    {
        var corner = Array.ConvertAll(sides, side => Between(-3, 3) * side);
        return $"mesh.box {{ min = {List(corner)}, max = {List(corner.Zip(sides, (low, side) => low + side))} }}\n";
    }
}
