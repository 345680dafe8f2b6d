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
            foreach (var sudden in solutions?.Where(solution => solution.Shape is null && !section.Has("wavelet")) ?? [])
            {
                section.Diagnostics.Error(
                    sudden.Origin,
                    section.Path,
                    "this source has no duration, which no mesh resolves; give it one, or give the case's source a wavelet"
                );
            }

            if (solutions is null || section.Diagnostics.ErrorCount > before)
            {
                return null;
            }

            // The file's clock starts before zero, and ours at zero, so all its sources are delayed alike.
            var lead = delay ?? (wavelet is not null ? 0 : solutions.Max(solution => 1.5 / solution.Frequency - solution.Shift));
            if (delay is null && wavelet is null)
            {
                section.Report(Severity.Note, "", $"the file's time zero is at {lead:G6} s of this run");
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
                                wavelet?.Delayed(lead + solution.Shift) ?? solution.Shape!(lead + solution.Shift),
                                width
                            )
                        )
                )
                .ToList();
        }) ?? [];
}
