using ScottPlot;

namespace StreamSim.Cli.Plots;

/// <summary>Blue for negative, white for zero and red for positive.</summary>
internal sealed class DivergingColours : IColormap
{
    private static readonly Color[] Stops = Color.FromHex(["#053061", "#4393C3", "#FFFFFF", "#D6604D", "#67001F"]);

    public string Name => "diverging";

    public Color GetColor(double position)
    {
        if (double.IsNaN(position))
        {
            return Colors.Transparent;
        }

        var scaled = Math.Clamp(position, 0, 1) * (Stops.Length - 1);
        var below = Math.Min((int)scaled, Stops.Length - 2);
        return Stops[below].MixedWith(Stops[below + 1], scaled - below);
    }
}
