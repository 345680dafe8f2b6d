using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Specfem;

/// <summary>A source of a SPECFEM file.</summary>
/// <param name="Shift">Of its centre, from the file's time zero.</param>
/// <param name="Shape">Its wavelet for a delay; null if the file gives it no duration.</param>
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
);

/// <summary>SPECFEM3D's CMTSOLUTION and FORCESOLUTION: any number of records, each a title and lines of "label: value".</summary>
internal sealed class SolutionFile
{
    /// <summary>A Gaussian exp(−(1.628 t / T)²) stands for a triangle of half duration T.</summary>
    private const double Decay = 1.628;

    private readonly InputFile file;
    private readonly SpecfemFrame frame;
    private readonly Diagnostics diagnostics;
    private readonly List<(int Line, string Label, string Value)> lines;

    public SolutionFile(InputFile file, SpecfemFrame frame, Diagnostics diagnostics)
    {
        (this.file, this.frame, this.diagnostics) = (file, frame, diagnostics);
        lines =
        [
            .. file.ReadText()
                .Split('\n')
                .Select((text, index) => (Line: index + 1, Parts: text.Split(['#', '!'])[0].Split(':', 2)))
                .Where(line => line.Parts[0].Trim().Length > 0)
                .Select(line => (line.Line, line.Parts[0].Trim(), line.Parts.Length > 1 ? line.Parts[1].Trim() : "")),
        ];
    }

    /// <summary>Moments are in dyne cm, with r up, t south and p east.</summary>
    public List<Solution> Moments() =>
        Records(
            ["", "event", "shift", "half|hdur", "lat", "lon", "depth", "mrr", "mtt", "mpp", "mrt", "mrp", "mtp"],
            2,
            (origin, v, place) =>
            {
                var (rr, tt, pp, rt, rp, tp, frequency) = (v[5], v[6], v[7], v[8], v[9], v[10], Decay / (Math.PI * v[1]));
                var tensor = new Matrix3(new Vec(pp, -tp, rp), new Vec(-tp, tt, -rt), new Vec(rp, -rt, rr));
                return new Solution(
                    origin,
                    place,
                    new Moment(1e-7 * tensor),
                    1,
                    v[0],
                    frequency,
                    v[1] > 0 ? delay => Wavelet.SmoothStep(frequency, delay) : null
                );
            }
        );

    public List<Solution> Forces() =>
        Records(
            ["", "shift", "half|hdur|f0", "lat", "lon", "depth", "function", "factor", "source e", "source n", "source z"],
            1,
            (origin, v, place) =>
            {
                var (direction, frequency) = (new Vec(v[7], v[8], v[9]), v[5] == 1 ? v[1] : Decay / (Math.PI * v[1]));
                if (direction.Length is 0 or double.PositiveInfinity || v[5] is not (0 or 1 or 2 or double.NaN))
                {
                    diagnostics.Error(
                        origin,
                        "",
                        "this force needs a direction, and a source time function of 0 (Gaussian), 1 (Ricker) or 2 (step)"
                    );
                }

                Func<double, double, Wavelet> shape = v[5] switch
                {
                    0 => Wavelet.Gaussian,
                    1 => Wavelet.Ricker,
                    _ => Wavelet.SmoothStep,
                };
                return new Solution(
                    origin,
                    place,
                    new Force(direction / direction.Length),
                    v[6],
                    v[0],
                    frequency,
                    v[1] > 0 ? delay => shape(frequency, delay) : null,
                    v[5] == 0 ? Math.Sqrt(Math.PI) * frequency : 1
                );
            }
        );

    /// <param name="labels">
    /// For each line of a record, the pieces of which its label must hold one, since labels differ between files.
    /// </param>
    /// <param name="firstNumber">
    /// The line from which the values are numbers: shift, duration, north, east, depth and the rest.
    /// </param>
    private List<Solution> Records(string[] labels, int firstNumber, Func<Origin, double[], Place?, Solution> make)
    {
        var solutions = new List<Solution>();
        foreach (var record in lines.Chunk(labels.Length))
        {
            foreach (
                var (line, pieces) in record
                    .Zip(labels)
                    .Where(pair =>
                        !pair.Second.Split('|').Any(piece => pair.First.Label.Contains(piece, StringComparison.OrdinalIgnoreCase))
                    )
                    .Take(1)
            )
            {
                throw new InputException(
                    new Origin(file.Path, line.Line),
                    $"expected the line for \"{pieces.Split('|')[0]}\", not {Spelling.Quote(line.Label)}"
                );
            }

            var origin =
                record.Length == labels.Length
                    ? new Origin(file.Path, record[0].Line)
                    : throw new InputException(
                        new Origin(file.Path, record[^1].Line),
                        $"the source ends after {record.Length} of its {labels.Length} lines"
                    );
            double[] values = [.. record.Skip(firstNumber).Select(Number)];
            void Report(Severity severity, string message) =>
                diagnostics.Add(severity, new Origin(file.Path, record[firstNumber + 2].Line), "", message);
            solutions.Add(make(origin, values, frame.Locate(values[2], values[3], values[4], 1000, Report)));
        }

        return solutions.Count > 0 ? solutions : throw new InputException(file.Origin, "it holds no source");
    }

    private double Number((int Line, string Label, string Value) line)
    {
        if (Numbers.TryParse(line.Value, out var value) && (value == 0 || Math.Abs(value) is > 1e-100 and < 1e100))
        {
            return value;
        }

        diagnostics.Error(
            new Origin(file.Path, line.Line),
            line.Label,
            $"{Spelling.Quote(line.Value)} is not a number of a usable size, with a decimal point"
        );
        return double.NaN;
    }
}
