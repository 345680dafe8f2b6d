using StreamSim.Cases;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Validation;

/// <summary>The traces and energies of a run through the bare loop. It throws on any that is not finite.</summary>
public sealed class Recording
{
    private readonly ISolver solver;

    /// <param name="member">Whose energies are kept.</param>
    public Recording(ISolver solver, int partitionCount = 1, int member = 0)
    {
        this.solver = solver;
        Traces = [.. solver.Channels.Select(_ => new double[solver.Time.Samples])];
        var (partitions, row, sample) = (solver.Split(partitionCount), new double[solver.Channels.Count], 0);
        for (var step = 0L; step <= solver.LastStep; step++)
        {
            if (step > 0)
            {
                SerialLoop.Step(partitions);
                var joules = partitions.Sum(partition => partition.Energy.Joules[member]);
                Energies[partitions[0].Energy.Step * Time.Step] = Finite.Require(joules, () => $"the energy at step {step}");
            }

            var isSampled = false;
            foreach (var partition in partitions)
            {
                isSampled = partition.Record(row);
                for (var column = 0; isSampled && column < partition.Channels.Count; column++)
                {
                    Traces[partition.Channels[column]][sample] = row[column];
                }
            }

            sample += isSampled ? 1 : 0;
        }

        foreach (var (channel, trace) in Channels.Zip(Traces))
        {
            var first = Array.FindIndex(trace, value => !double.IsFinite(value));
            if (first >= 0)
            {
                Finite.Require(trace[first], () => $"sample {first} of {channel.Receiver.Name}.{channel.Name}");
            }
        }
    }

    public TimeGrid Time => solver.Time;

    public IReadOnlyList<Channel> Channels => solver.Channels;

    public double[][] Traces { get; }

    /// <summary>By time.</summary>
    public SortedDictionary<double, double> Energies { get; } = [];

    /// <summary>The traces whose labels start so, end to end: "r.u" gives all components of r's displacement.</summary>
    public double[] this[string label] =>
        [
            .. solver
                .Channels.Index()
                .Where(pair => $"{pair.Item.Receiver.Name}.{pair.Item.Name}".StartsWith(label, StringComparison.Ordinal))
                .SelectMany(pair => Traces[pair.Index]),
        ];

    /// <summary>The range of the energy after some time, over its least magnitude then.</summary>
    public double EnergyDrift(double after)
    {
        var energies = Energies.Where(sample => sample.Key > after).Select(sample => sample.Value).ToList();
        return energies.Count < 2
            ? throw new InvalidOperationException($"the energy was measured {energies.Count} times after {after} s")
            : (energies.Max() - energies.Min()) / energies.Min(Math.Abs);
    }

    /// <param name="files">Written beside the case.</param>
    public static PreparedCase? Load(string text, Diagnostics diagnostics, params (string Name, byte[] Contents)[] files)
    {
        var folder = Directory.CreateTempSubdirectory("streamsim-").FullName;
        try
        {
            File.WriteAllText(Path.Combine(folder, "case.conf"), text);
            Array.ForEach(files, file => File.WriteAllBytes(Path.Combine(folder, file.Name), file.Contents));
            return CaseLoader.Load(Path.Combine(folder, "case.conf"), [], threads: 1, diagnostics);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    public static WaveCase Load(string text, params (string Name, byte[] Contents)[] files) => (WaveCase)LoadAny(text, files);

    public static PreparedCase LoadAny(string text, params (string Name, byte[] Contents)[] files)
    {
        var diagnostics = new Diagnostics();
        return Load(text, diagnostics, files) ?? throw new InvalidOperationException(string.Join('\n', diagnostics.Items));
    }

    public static Recording Of(string text, params (string Name, byte[] Contents)[] files) => new(LoadAny(text, files).Solver);

    public static Recording Of(WaveModel model, Experiment experiment) =>
        new(Discretise(model).Start(experiment, new PointLocator(model.Mesh)));

    public static SpectralDiscretisation Discretise(WaveModel model) =>
        SpectralDiscretisation.Of(model, new ModelSurvey(model), threads: 1);
}
