using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Specfem;

/// <summary>A source of a SPECFEM file.</summary>
/// <param name="Shift">The time of its centre.</param>
/// <param name="Shape">Its wavelet for a delay; null if the file gives it none that can be used.</param>
/// <param name="Peak">The factor by which the file's own time function exceeds that wavelet.</param>
internal sealed record Solution(
    Origin Origin,
    Place? Place,
    Mechanism Mechanism,
    double Amplitude,
    double Shift,
    double Frequency,
    Func<double, Wavelet>? Shape,
    double Peak = 1
)
{
    /// <summary>Why it has no <see cref="Shape"/>, and how the file could give it one.</summary>
    public string Lack { get; init; } = "this source has no duration, which no mesh resolves; give it one";

    /// <summary>The line that names a file with its time function, if it has one.</summary>
    public (Origin Origin, string Name)? TimeFunctionFile { get; init; }
}

/// <summary>SPECFEM3D's CMTSOLUTION and FORCESOLUTION: any number of records, each a title and lines of "label: value".</summary>
internal sealed class SolutionFile
{
    /// <summary>A Gaussian exp(−(1.628 t / T)²) stands for a triangle of half duration T.</summary>
    private const double Decay = 1.628;

    private readonly InputFile file;
    private readonly SpecfemFrame frame;
    private readonly Diagnostics diagnostics;
    private readonly List<SolutionLine> lines;

    public SolutionFile(InputFile file, SpecfemFrame frame, Diagnostics diagnostics)
    {
        (this.file, this.frame, this.diagnostics) = (file, frame, diagnostics);
        lines =
        [
            .. file.ReadText()
                .Replace('\u00A0', ' ')
                .Split('\n')
                .Select((text, index) => new SolutionLine(new Origin(file.Path, index + 1), text.Split(['#', '!'])[0].Trim()))
                .Where(line => line.Label.Length > 0),
        ];
    }

    /// <summary>Moments are in dyne cm, with r up, t south and p east.</summary>
    public List<Solution> Moments()
    {
        string[] labels = ["event", "shift", "half|hdur", "lat", "lon", "depth", "mrr", "mtt", "mpp", "mrt", "mrp", "mtp"];
        var solutions = Records(labels, MomentOf);
        const string Message =
            "a source's first line, with its origin time, hypocentre and magnitudes, is not used, and nor is its event name";
        diagnostics.Add(Severity.Note, solutions[0].Origin, "", Message);
        return solutions;
    }

    public List<Solution> Forces()
    {
        string[] labels =
        [
            "shift",
            "half|hdur|f0",
            "lat",
            "lon",
            "depth",
            "function",
            "factor",
            "source e",
            "source n",
            "source z",
        ];

        // Up to version 3.0, SPECFEM's parameter file chose the time function.
        var hasFunction = lines.Count < 7 || !HasLabel(lines[6], "factor") || lines.Exists(line => HasLabel(line, "function"));
        return Records(hasFunction ? labels : [.. labels.Where(label => label != "function")], ForceOf);
    }

    /// <param name="pieces">The label must hold one of these, which bars separate, since labels differ between files.</param>
    private static bool HasLabel(SolutionLine line, string pieces) =>
        pieces.Split('|').Any(piece => line.Label.Contains(piece, StringComparison.OrdinalIgnoreCase));

    private static Solution MomentOf(Origin origin, Dictionary<string, double> values, Place? place)
    {
        var tensor = new Matrix3(
            new Vec(values["mpp"], -values["mtp"], values["mrp"]),
            new Vec(-values["mtp"], values["mtt"], -values["mrt"]),
            new Vec(values["mrp"], -values["mrt"], values["mrr"])
        );
        var frequency = Decay / (Math.PI * values["half"]);
        Func<double, Wavelet>? shape = values["half"] > 0 ? delay => Wavelet.SmoothStep(frequency, delay) : null;
        return new Solution(origin, place, new Moment(1e-7 * tensor), 1, values["shift"], frequency, shape);
    }

    private Solution ForceOf(Origin origin, Dictionary<string, double> values, Place? place)
    {
        var direction = new Vec(values["source e"], values["source n"], values["source z"]);
        if (direction.Length is 0 or double.PositiveInfinity)
        {
            diagnostics.Error(origin, "", "this force needs a direction");
        }
        else if (Math.Abs(direction.Length - 1) > 1e-3)
        {
            const string Message = "the length of a direction vector is not used; the factor alone sizes a force";
            diagnostics.Add(Severity.Note, file.Origin, "", Message);
        }

        var function = values.GetValueOrDefault("function", double.NaN);
        var frequency = function == 1 ? values["half"] : Decay / (Math.PI * values["half"]);
        Func<double, Wavelet>? shape = function switch
        {
            0 => delay => Wavelet.Gaussian(frequency, delay),
            1 => delay => Wavelet.Ricker(frequency, delay),
            2 => delay => Wavelet.SmoothStep(frequency, delay),
            _ => null,
        };
        var solution = new Solution(
            origin,
            place,
            new Force(direction / direction.Length),
            values["factor"],
            values["shift"],
            frequency,
            values["half"] > 0 ? shape : null,
            function == 0 ? Math.Sqrt(Math.PI) * frequency : 1
        );
        const string Lack =
            "this force needs a line \"source time function\" with 0 (Gaussian), 1 (Ricker) or 2 (step); write that";
        return shape is null ? solution with { Lack = Lack } : solution;
    }

    /// <param name="labels">Those of the lines that follow a record's title.</param>
    /// <param name="make">Takes a record's numbers, each by the first piece of its label.</param>
    private List<Solution> Records(string[] labels, Func<Origin, Dictionary<string, double>, Place?, Solution> make)
    {
        var solutions = new List<Solution>();
        var next = 0;
        while (next < lines.Count)
        {
            var title = lines[next++];
            var values = new Dictionary<string, double>();
            var latitude = title;
            foreach (var (index, pieces) in labels.Index())
            {
                var name = pieces.Split('|')[0];
                if (next == lines.Count)
                {
                    var cause = $"the source ends after {index + 1} of its {labels.Length + 1} lines";
                    throw new InputException(lines[^1].Origin, cause);
                }

                var line = lines[next++];
                if (!HasLabel(line, pieces))
                {
                    throw new InputException(line.Origin, $"expected the line for \"{name}\", not {Spelling.Quote(line.Label)}");
                }

                values[name] = name == "event" ? 0 : Number(line);
                latitude = name == "lat" ? line : latitude;
            }

            void Report(Severity severity, string message) => diagnostics.Add(severity, latitude.Origin, "", message);
            var solution = make(title.Origin, values, frame.Locate(values["lat"], values["lon"], values["depth"], 1000, Report));
            if (NamesTimeFunction(next, labels[0]))
            {
                solution = solution with { TimeFunctionFile = (lines[next].Origin, lines[next].Text) };
                next++;
            }

            solutions.Add(solution);
        }

        return solutions.Count > 0 ? solutions : throw new InputException(file.Origin, "it holds no source");
    }

    /// <summary>
    /// With SPECFEM's USE_EXTERNAL_SOURCE_FILE, each record ends with the name of a file. A title in that place has numbers in
    /// it, or is followed by the first label.
    /// </summary>
    private bool NamesTimeFunction(int index, string firstLabel)
    {
        if (index == lines.Count || lines[index].Text.Split(' ', '\t').Any(Table.LooksNumeric))
        {
            return false;
        }

        // The next title may itself hold the label's word, as in "PDE … event_2".
        bool IsLabelled(int line) => line < lines.Count && HasLabel(lines[line], firstLabel);
        return !IsLabelled(index + 1) || IsLabelled(index + 2);
    }

    private double Number(SolutionLine line)
    {
        if (Numbers.TryParse(line.Value, out var value) && (value == 0 || Math.Abs(value) is > 1e-100 and < 1e100))
        {
            return value;
        }

        diagnostics.Error(
            line.Origin,
            line.Label,
            $"{Spelling.Quote(line.Value)} is not a number of a usable size, with a decimal point"
        );
        return double.NaN;
    }

    private sealed record SolutionLine(Origin Origin, string Text)
    {
        public string Label => Text.Split(':', 2)[0].Trim();

        public string Value => Text.Split(':', 2).ElementAtOrDefault(1)?.Trim() ?? "";
    }
}
