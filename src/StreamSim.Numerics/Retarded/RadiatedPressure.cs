using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Surfaces;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Retarded;

/// <summary>
/// The time integral of the pressure at a height z off a sheet: −(z / 4π) ∫ (Φ / R³ + Φ_t / cR²), with Φ taken R / c earlier.
/// Each step's Φ is added at once to the later steps that it reaches.
/// </summary>
internal sealed class RadiatedPressure
{
    private static readonly TriangleRule Rule = new(4);

    private readonly (int Node, int Lag, double Weight)[] terms;

    /// <param name="position">With the height in Z.</param>
    public RadiatedPressure(JumpSpace space, Vec position, double speed, TimeGrid time)
    {
        var sums = new Dictionary<(int Node, int Lag), double>();
        foreach (var triangle in space.Triangles)
        {
            Rule.Cover(triangle.Corners, position, (point, area) =>
            {
                var range = (position - point).Length;
                var delay = range / (speed * time.Step);

                void Add(int lag, double weight)
                {
                    foreach (var (corner, node) in triangle.Nodes.Index().Where(pair => pair.Item >= 0))
                    {
                        sums[(node, lag)] =
                            sums.GetValueOrDefault((node, lag))
                            - position.Z * area / (4 * Math.PI * range * range) * triangle.Hat(corner, point) * weight;
                    }
                }

                // Φ is linear between steps, and so is Φ_t between centred differences, of which the newest is one step old.
                var (whole, centre, rate) = ((int)delay, Math.Max(1, (int)delay), 0.5 / (speed * time.Step));
                Add(whole, (whole + 1 - delay) / range);
                Add(whole + 1, (delay - whole) / range);
                Add(centre - 1, rate * (centre + 1 - delay));
                Add(centre + 1, -rate * (centre + 1 - delay));
                Add(centre, rate * (delay - centre));
                Add(centre + 2, -rate * (delay - centre));
            });
        }

        terms = [.. sums.Select(pair => (pair.Key.Node, pair.Key.Lag, pair.Value)).Order()];
        Pending = new double[terms.Max(term => term.Lag) + 1];
    }

    /// <summary>By step, modulo its length.</summary>
    public double[] Pending { get; }

    /// <summary>Takes the jump at a step, and returns the value at that step.</summary>
    public double Advance(long step, ReadOnlySpan<double> jump)
    {
        var now = (int)(step % Pending.Length);
        foreach (var (node, lag, weight) in terms)
        {
            Pending[now + lag - (now + lag < Pending.Length ? 0 : Pending.Length)] += weight * jump[node];
        }

        (var value, Pending[now]) = (Pending[now], 0);
        return value;
    }
}
