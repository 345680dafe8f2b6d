using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Specfem;

/// <summary>A source of a case that stands for all the sources of a CMTSOLUTION or FORCESOLUTION.</summary>
internal static class SolutionSources
{
    public static List<SourceEntry> Read(string name, Section section, bool isMoment, SpecfemFrame frame) =>
        section.Diagnostics.Attempt(() =>
        {
            frame.MarkUsed();
            var before = section.Diagnostics.ErrorCount;
            var amplitude = section.Number("amplitude", Measure.Ratio, Bound.Amplitude);
            var width = section.Number("width", Measure.Length, Bound.NotNegative);
            var wavelet = section.Has("wavelet") ? WaveletReader.Read(section.Child("wavelet")) : null;
            var delay = section.OptionalNumber("delay", Measure.Time, Bound.Any);
            if (frame.Dimension == 2)
            {
                section.Error("type", "this file describes sources in 3D, and the mesh is 2D");
            }

            var solutions = section.File("file", Limits.TableBytes, file =>
                new SolutionFile(file, frame, section.Diagnostics) is var read && isMoment ? read.Moments() : read.Forces()
            );
            if (solutions is not null)
            {
                CheckTimeFunctions(section, solutions);
            }

            if (solutions is null || section.Diagnostics.ErrorCount > before)
            {
                return null;
            }

            // SPECFEM subtracts the least time shift from all, so its time zero is the centre of the first source.
            var leastShift = solutions.Min(solution => solution.Shift);
            if (leastShift != 0)
            {
                var message = $"the least time shift, {leastShift:G6} s, is subtracted from every source's, as in SPECFEM";
                section.Report(Severity.Note, "file", message);
            }

            solutions = solutions.ConvertAll(solution => solution with { Shift = solution.Shift - leastShift });
            var timeZero = wavelet is null ? PlaceTimeZero(section, solutions, delay) : delay ?? 0;
            if (wavelet is not null && timeZero < 0)
            {
                section.Warn("delay", $"the first {-timeZero:G6} s of the wavelet lie before the clock starts, and are dropped");
            }

            return solutions
                .Select(
                    (solution, index) =>
                        new SourceEntry(
                            solution.Place!,
                            new Source(
                                solutions.Count == 1 ? name : $"{name}-{index + 1}",
                                solution.Mechanism,
                                default,
                                amplitude * solution.Amplitude * (wavelet is null ? solution.Peak : 1),
                                wavelet?.Delayed(timeZero + solution.Shift) ?? solution.Shape!(timeZero + solution.Shift),
                                width
                            )
                        )
                )
                .ToList();
        }) ?? [];

    /// <summary>SPECFEM's clock starts before zero, and ours at zero, so all the file's sources are delayed alike.</summary>
    private static double PlaceTimeZero(Section section, List<Solution> solutions, double? delay)
    {
        static double Lead(Solution solution) => 1.5 / solution.Frequency - solution.Shift;
        var earliest = solutions.MaxBy(Lead)!;
        if (delay is not { } given)
        {
            section.Report(Severity.Note, "", $"SPECFEM's time zero is at {Lead(earliest):G6} s of this run");
            return Lead(earliest);
        }

        var centre = given + earliest.Shift;
        WaveletStart.CheckAnalytic(section, earliest.Shape!(centre), centre, earliest.Frequency, Lead(earliest));
        return given;
    }

    private static void CheckTimeFunctions(Section section, List<Solution> solutions)
    {
        var external = solutions.Find(solution => solution.TimeFunctionFile is not null)?.TimeFunctionFile;
        if (section.Has("wavelet"))
        {
            const string Replaced = "takes the place of the file's own durations and time functions, which are not used";
            section.Report(Severity.Note, "wavelet", Replaced);
            if (external is { } line)
            {
                var message =
                    $"this line names a time function's file, {Spelling.Quote(line.Name)}, "
                    + "and is left aside for the case's wavelet";
                section.Diagnostics.Add(Severity.Note, line.Origin, section.Path, message);
            }

            return;
        }

        foreach (var solution in solutions.Where(solution => solution.Shape is null))
        {
            section.Diagnostics.Error(solution.Origin, section.Path, $"{solution.Lack}, or give the case's source a wavelet");
        }

        if (external is { } unread)
        {
            section.Diagnostics.Add(
                Severity.Warning,
                unread.Origin,
                section.Path,
                "this line names a time function's file, which is not read; to use it, give the case's source "
                    + $"wavelet {{ type = file, file = {Spelling.Quote(unread.Name)} }}, with an interval if it has one column"
            );
        }
    }
}
