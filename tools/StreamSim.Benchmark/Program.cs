using StreamSim.Benchmark;
using StreamSim.Validation;

if (args is ["--bare", var path])
{
    Console.WriteLine(Runner.TimeBareLoop(Recording.Load(File.ReadAllText(path)).Solver));
    return 0;
}

if (args is not [var tool, .. var rest] || !File.Exists(tool))
{
    Console.Error.WriteLine(
        """
        Prints the tables of docs/performance.md.
        usage: StreamSim.Benchmark STREAMSIM [--peer FILE] [SECTION...]
          STREAMSIM  a published streamsim executable
          --peer     lines of "CASE LOOP-SECONDS PEAK-KB"; or a program that prints such a line when given CASE,
                     which is then run in turn with StreamSim
          SECTION    speed, cores, media, pipeline, scale, accuracy, local, schemes, network, structures,
                     harmonic, modes, survey, queries, telemetry, cluster; all if none is given.
                     A case file after local is timed too
        """
    );
    return 2;
}

var (peer, chosen) = rest is ["--peer", var source, .. var others] ? (new Peer(source), others) : (new Peer(null), rest);
using var runner = new Runner(Path.GetFullPath(tool));
var sections = new Sections(runner, peer);
(string Name, Action Print)[] all =
[
    ("speed", sections.Speed),
    ("cores", sections.Cores),
    ("media", sections.Media),
    ("pipeline", sections.Pipeline),
    ("scale", sections.Scale),
    ("accuracy", new TimeToAccuracy(runner, peer).Print),
    ("local", () =>
        new LocalStepSection(runner).Print(Array.Find(chosen, File.Exists) is { } extra ? Path.GetFullPath(extra) : null)
    ),
    ("schemes", SchemeChoice.Print),
    ("network", new NetworkSection(runner).Print),
    ("structures", new StructureSection(runner).Print),
    ("harmonic", new HarmonicSection(runner).Print),
    ("modes", new ModesSection(runner).Print),
    ("survey", new CampaignSections(runner, peer).Survey),
    ("queries", new CampaignSections(runner, peer).Queries),
    ("telemetry", new TelemetrySection(runner).Print),
    ("cluster", new ClusterSection(runner, Path.GetFullPath(tool)).Print),
];
foreach (var section in all.Where(section => chosen.Length == 0 || chosen.Contains(section.Name)))
{
    section.Print();
    Console.WriteLine();
}

return 0;
