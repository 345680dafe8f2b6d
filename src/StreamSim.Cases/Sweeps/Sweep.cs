using StreamSim.Cases.Hocon;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Sweeps;

/// <summary>A parameter's value in one member.</summary>
/// <param name="Number">In SI units; null if it is a word, a list or an object.</param>
public sealed record SweepValue(string Text, double? Number);

/// <summary>A case with a <c>sweep</c>, which gives each of its members' cases.</summary>
public sealed class Sweep
{
    private readonly CaseDocument source;
    private readonly InputFiles inputs;
    private readonly SweepReader reader;

    private Sweep(CaseDocument source, InputFiles inputs, SweepReader reader, string name) =>
        (this.source, this.inputs, this.reader, Name) = (source, inputs, reader, name);

    public string Name { get; }

    public int Count => reader.Rows.Count;

    /// <summary>Whether members may be stepped together.</summary>
    public bool Fuses => reader.Fuses;

    public IEnumerable<(string Label, IReadOnlyList<string> Paths)> Parameters =>
        reader.Parameters.Select(parameter =>
            (parameter.Label, (IReadOnlyList<string>)[.. parameter.Targets.Select(target => target.Text)])
        );

    /// <summary>Reads the sweep alone. Returns null if that has errors, which are then all in the diagnostics.</summary>
    /// <param name="overrides">Settings of the form KEY=VALUE, applied after the file and before each member's values.</param>
    public static Sweep? Load(string path, IEnumerable<string> overrides, SharedSetup setup, Diagnostics diagnostics) =>
        diagnostics.Attempt(() =>
        {
            var inputs = new InputFiles(path, setup);
            var source = new CaseDocument(inputs, path, overrides);
            var document = source.Resolve([]).Document;

            // A table of members is no input of any one of them.
            var own = inputs.Fork();
            var root = new Section(document, "", diagnostics, own);
            if (!root.Has("sweep"))
            {
                throw new InputException(new Origin(path), "it has no sweep; add sweep.parameters, or use \"streamsim run\"");
            }

            var section = root.Child("sweep", Defaults.Of("sweep"));
            var reader = new SweepReader(section, document);
            section.ReportUnknownKeys();
            own.ReportGuessedEncodings(diagnostics);
            return new Sweep(source, inputs, reader, root.Text("name") ?? "");
        });

    public IEnumerable<SweepValue> ValuesOf(int member) =>
        reader
            .Rows[member]
            .Select(value => new SweepValue(
                HoconWriter.Inline(value),
                value is TextNode word ? Measure.AnyQuantity(word.Text) : null
            ));

    /// <summary>Reads one member's case; null if it has errors.</summary>
    public CaseDraft? Read(int member, Diagnostics diagnostics) =>
        diagnostics.Attempt(() =>
        {
            var assignments = new List<Field>();
            foreach (
                var (target, value) in reader
                    .Parameters.Zip(reader.Rows[member])
                    .SelectMany(pair => pair.First.Targets.Select(target => (target, pair.Second)))
                    .OrderBy(pair => pair.target.Item is not null)
            )
            {
                assignments.Add(target.Assign(value, () => source.Resolve(assignments).Document));
            }

            var (document, variables) = source.Resolve(assignments, diagnostics);
            return CaseDraft.Read(document, variables, inputs.Fork(), diagnostics);
        });
}
