using ScottPlot;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Geometry;
using StreamSim.Store.Traces;

namespace StreamSim.Cli.Plots;

/// <summary>One channel of a harmonic run over its receivers, which lie on an arc or on a plane grid.</summary>
internal sealed class PatternFigures
{
    /// <summary>From the rim of a directivity to its centre, in decibels.</summary>
    private const int Span = 40;

    private readonly Responses responses;
    private readonly List<ResponseCurve> curves;
    private readonly int[] axes;

    /// <summary>It takes the largest array among the chosen receivers, and its first channel.</summary>
    public PatternFigures(Responses responses)
    {
        this.responses = responses;
        curves =
        [
            .. responses
                .Curves.GroupBy(curve => (curve.Channel.Receiver.TrimEnd([.. "0123456789"]), curve.Channel.Channel))
                .MaxBy(alike => alike.Count())!,
        ];
        double Extent(int axis) =>
            curves.Max(curve => curve.Channel.Position[axis]) - curves.Min(curve => curve.Channel.Position[axis]);
        var all = Enumerable.Range(0, curves[0].Channel.Position.Length).ToList();
        axes = [.. all.Where(axis => Extent(axis) > 1e-9 * all.Max(Extent))];
        if (axes.Length != 2 || curves.Count < 3)
        {
            throw new UsageException(
                "this picture needs an arc or a grid of receivers, in a plane of two axes; --receiver chooses among several"
            );
        }
    }

    /// <param name="hertz">Null for up to four of its frequencies.</param>
    public Figure Directivity(double? hertz)
    {
        var samples = hertz is null
            ? Figure.Spread([.. Enumerable.Range(0, responses.Frequencies.Length)], 4)
            : [SampleAt(hertz)];
        var centre = CentreOfArc();
        var figure = new Figure(Title("directivity, in dB below each curve's peak"), 1, 720);
        var panel = figure.AddPanel($"angle from +{Letter(0)}", "");
        static Coordinates At(double radius, double angle) => new(radius * Math.Cos(angle), radius * Math.Sin(angle));
        for (var ring = 10; ring <= Span; ring += 10)
        {
            panel.Add.Circle(0, 0, ring).LineColor = Colors.LightGray;
            panel.Add.Text($"{ring - Span}", At(ring, 1.3)).LabelFontColor = Colors.Gray;
        }

        for (var degrees = 0; degrees < 360; degrees += 30)
        {
            panel.Add.Line(default, At(Span, double.DegreesToRadians(degrees))).Color = Colors.LightGray;
            panel.Add.Text($"{degrees}°", At(1.08 * Span, double.DegreesToRadians(degrees))).LabelAlignment =
                Alignment.MiddleCenter;
        }

        var isClosed =
            (PlaceOf(curves[^1]) - PlaceOf(curves[0])).Length < 1.01 * (PlaceOf(curves[1]) - PlaceOf(curves[0])).Length;
        foreach (var (index, sample) in samples.Index())
        {
            var peak = curves.Max(curve => curve.Level(sample));
            var points = curves
                .Concat(isClosed ? curves[..1] : [])
                .Select(curve =>
                    PlaceOf(curve) - centre is var ray
                        ? At(double.MaxNumber(0, Span + curve.Level(sample) - peak), Math.Atan2(ray.Y, ray.X))
                        : default
                );
            var line = panel.Add.ScatterLine(points.ToArray(), Figure.Palette[index]);
            (line.LineWidth, line.LegendText) = (
                1.8f,
                $"{Format.Si(responses.Frequencies[sample], "Hz")}, peak {peak:F1} {curves[0].LevelUnit}"
            );
        }

        panel.HideAxesAndGrid();
        panel.Legend.Orientation = Orientation.Vertical;
        panel.Axes.SetLimits(-1.15 * Span, 1.15 * Span, -1.15 * Span, 1.15 * Span);
        panel.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(panel.Axes.Bottom, panel.Axes.Left));
        return figure;
    }

    /// <param name="hertz">Null for its last frequency.</param>
    public Figure Field(double? hertz)
    {
        double[][] lines =
        [
            .. Enumerable.Range(0, 2).Select(axis => curves.Select(curve => PlaceOf(curve)[axis]).Distinct().Order().ToArray()),
        ];
        if ((double)lines[0].Length * lines[1].Length > 10.0 * curves.Count)
        {
            throw new UsageException("a field is drawn from a grid of receivers, and these are not one");
        }

        var (sample, peak) = (SampleAt(hertz), curves.Max(curve => curve.Level(SampleAt(hertz))));
        var largest = curves.Select(curve => curve.Values[sample].Magnitude).Order().ElementAt(curves.Count * 98 / 100);
        var (factor, unit) = Format.Prefixed(largest, curves[0].Channel.Unit);
        var figure = new Figure(Title($"at {Format.Si(responses.Frequencies[sample], "Hz")}"), 2, 440);
        void AddMap(string label, IColormap colours, double low, double high, Func<ResponseCurve, double> valueOf)
        {
            var values = new double[lines[1].Length, lines[0].Length];
            for (var index = 0; index < values.Length; index++)
            {
                values[index / lines[0].Length, index % lines[0].Length] = double.NaN;
            }

            curves.ForEach(curve =>
                values[
                    lines[1].Length - 1 - Array.BinarySearch(lines[1], PlaceOf(curve).Y),
                    Array.BinarySearch(lines[0], PlaceOf(curve).X)
                ] = Math.Clamp(valueOf(curve), low, high)
            );
            var panel = figure.AddPanel($"{Letter(0)} (m)", $"{Letter(1)} (m)");
            var map = panel.Add.Heatmap(values);
            var (across, up) = ((lines[0][1] - lines[0][0]) / 2, (lines[1][1] - lines[1][0]) / 2);
            (map.Colormap, map.ManualRange, map.NaNCellColor) = (colours, new ScottPlot.Range(low, high), Colors.Gray);
            map.Rectangle = new CoordinateRect(lines[0][0] - across, lines[0][^1] + across, lines[1][0] - up, lines[1][^1] + up);
            Figure.AddColourBar(panel, map, label);
            panel.HideGrid();
            panel.Axes.Margins(0, 0);
            panel.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(panel.Axes.Bottom, panel.Axes.Left));
        }

        (peak, largest) = (double.IsFinite(peak) ? peak : 0, largest > 0 ? largest / factor : 1);
        AddMap($"real part ({unit})", new DivergingColours(), -largest, largest, curve => curve.Values[sample].Real / factor);
        AddMap($"level ({curves[0].LevelUnit})", Figure.Ramp, peak - Span, peak, curve => curve.Level(sample));
        return figure;
    }

    private char Letter(int axis) => Numerics.Geometry.Axes.Letters(responses.Run.Dimension)[axes[axis]];

    private Vec PlaceOf(ResponseCurve curve) => new(curve.Channel.Position[axes[0]], curve.Channel.Position[axes[1]]);

    private string Title(string remark) =>
        TraceFigures.Title(responses.Run.Name, responses.Run.Id, curves[0].Channel.Channel, remark);

    private int SampleAt(double? hertz) =>
        responses.Frequencies.Index().MinBy(pair => Math.Abs(pair.Item - (hertz ?? responses.Frequencies[^1]))).Index;

    /// <summary>That of the circle through three of the receivers, which the rest must lie on.</summary>
    private Vec CentreOfArc()
    {
        var first = PlaceOf(curves[0]);
        var (a, b) = (PlaceOf(curves[curves.Count / 3]) - first, PlaceOf(curves[2 * curves.Count / 3]) - first);
        var centre = first + (a.Dot(a) * b - b.Dot(b) * a).Cross(Vec.Unit(2)) / (2 * a.Cross(b).Z);
        return curves.TrueForAll(curve => Math.Abs((PlaceOf(curve) - centre).Length / (first - centre).Length - 1) < 0.02)
            ? centre
            : throw new UsageException(
                "a directivity is drawn from an arc of receivers, and these are not on one; --receiver chooses among several"
            );
    }
}
