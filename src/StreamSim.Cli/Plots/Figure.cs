using ScottPlot;
using SkiaSharp;
using StreamSim.Cli.Commands;
using StreamSim.Cli.Terminal;

namespace StreamSim.Cli.Plots;

/// <summary>A titled grid of panels in the house style, for PNG or SVG.</summary>
internal sealed class Figure(string title, int columns, int panelHeight)
{
    public const int Width = 1200;

    private const int TitleHeight = 40;
    private const int FooterHeight = 28;

    private readonly List<Plot> panels = [];

    /// <summary>The font is ours, since a machine with only the SDK may have none and would draw no labels.</summary>
    static Figure()
    {
        Fonts.FontResolvers.Insert(0, new EmbeddedFont());
        Fonts.Default = EmbeddedFont.Face.FamilyName;
    }

    /// <summary>Okabe and Ito's colours, which stay distinct for colour-blind readers.</summary>
    public static Color[] Palette { get; } =
        Color.FromHex(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#444444"]);

    /// <summary>For values in order.</summary>
    public static IColormap Ramp { get; } = new ScottPlot.Colormaps.Viridis();

    public static void AddColourBar(Plot panel, IHasColorAxis source, string label)
    {
        var bar = panel.Add.ColorBar(source);
        (bar.Label, bar.LabelStyle.Bold, bar.LabelStyle.FontSize, bar.Width, bar.MinimumSize) = (label, false, 14, 14, 84);
    }

    /// <summary>Up to so many of some items, evenly spread.</summary>
    public static List<T> Spread<T>(IReadOnlyList<T> items, int most) =>
        [
            .. Enumerable
                .Range(0, Math.Min(items.Count, most))
                .Select(i => items[items.Count <= most || most == 1 ? i : (int)((long)i * (items.Count - 1) / (most - 1))]),
        ];

    public static void CheckName(string path)
    {
        if (Path.GetExtension(path).ToLowerInvariant() is not (".png" or ".svg"))
        {
            throw new UsageException($"a picture's name must end in .png or .svg, and \"{path}\" does not");
        }
    }

    /// <summary>Has the drawing code loaded and compiled, which takes longer than a small run does.</summary>
    public static void WarmUp()
    {
        var figure = new Figure("", columns: 1, panelHeight: 100);
        double[] ends = [0, 1];
        figure.AddPanel("x", "y").Add.ScatterLine(ends, ends).LegendText = "line";
        figure.WritePng(Stream.Null);
    }

    private int Height => TitleHeight + (panels.Count + columns - 1) / columns * panelHeight + FooterHeight;

    /// <param name="horizontal">The label of the horizontal axis, which only the bottom row shows.</param>
    public Plot AddPanel(string horizontal, string vertical)
    {
        var panel = new Plot();
        panel.XLabel(Format.Printable(horizontal), 15);
        panel.YLabel(Format.Printable(vertical), 15);
        panel.Axes.Bottom.Label.Bold = panel.Axes.Left.Label.Bold = panel.Axes.Title.Label.Bold = false;
        panel.Grid.MajorLineColor = Color.FromHex("#ECECEC");
        panel.Legend.Orientation = Orientation.Horizontal;
        panel.Legend.Alignment = Alignment.UpperLeft;
        panel.Legend.ShadowColor = Colors.Transparent;
        panel.Legend.OutlineColor = Colors.LightGray;
        panel.Legend.BackgroundColor = Colors.White.WithAlpha(0.85);
        panels.Add(panel);
        return panel;
    }

    public Task SaveAsync(string path) => OutputFile.WriteAsync(path, stream =>
        {
            Action<Stream> write = path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) ? WriteSvg : WritePng;
            write(stream);
            return Task.CompletedTask;
        });

    public void WritePng(Stream stream)
    {
        using var surface = SKSurface.Create(new SKImageInfo(Width, Height, SKColorType.Rgba8888, SKAlphaType.Opaque));
        Draw(surface.Canvas);
        using var pixels = surface.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 3));
        png!.SaveTo(stream);
    }

    private void WriteSvg(Stream stream)
    {
        using var canvas = SKSvgCanvas.Create(new SKRect(0, 0, Width, Height), stream);
        Draw(canvas);
    }

    private void Draw(SKCanvas canvas)
    {
        using var paint = new SKPaint { Color = SKColors.White, IsAntialias = true };
        canvas.DrawRect(0, 0, Width, Height, paint);
        foreach (var (index, panel) in panels.Index())
        {
            var isBottom = index >= panels.Count - columns;
            var (left, top) = (index % columns * Width / columns, TitleHeight + index / columns * panelHeight);
            var colourBars = panel.Axes.GetPanels().OfType<ScottPlot.Panels.ColorBar>().Count();
            panel.Axes.Bottom.Label.IsVisible = isBottom;
            panel.FigureBackground.Color = Colors.Transparent;
            panel.RenderManager.ClearCanvasBeforeEachRender = false;
            panel.Layout.Fixed(
                new PixelPadding(
                    84,
                    22 + 96 * colourBars,
                    26 + (isBottom ? FooterHeight : 0),
                    panel.Axes.Title.Label.Text.Length > 0 ? 36 : 8
                )
            );
            var place = new PixelRect(left, left + Width / columns, top + panelHeight + (isBottom ? FooterHeight : 0), top);
            if (panel.Axes.Rules.Count > 0)
            {
                // ScottPlot draws again when a rule moves the limits, which would double the labels on a canvas that is not cleared.
                using var rehearsal = new SKNoDrawCanvas(Width, Height);
                panel.Render(rehearsal, place);
            }

            panel.Render(canvas, place);
        }

        using var font = new SKFont(EmbeddedFont.Face, 19);
        paint.Color = SKColors.Black;
        canvas.DrawText(Format.Printable(title), 84, 28, font, paint);
    }

    private sealed class EmbeddedFont : IFontResolver
    {
        public static SKTypeface Face { get; } =
            SKTypeface.FromStream(typeof(Figure).Assembly.GetManifestResourceStream("font.ttf"));

        public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => Face;

        public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) => Face;
    }
}
