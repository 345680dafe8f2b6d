using StreamSim.Cases.Media;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Structures;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Structures;

/// <param name="ProductWork">The multiplications in each dense product of a step.</param>
internal sealed record ModelCost(long Elements, long Unknowns, double ProductWork, double Bytes);

/// <summary>
/// A structure with the medium round it or in it. Its constructor reads its keys; the rest is used only if the case has no
/// errors.
/// </summary>
internal abstract class StructureModel(Section root, string method, params string[] materialKeys) : OpenSpace(materialKeys)
{
    public string Method => method;

    public abstract IReadOnlyList<StructureSource> Sources { get; }

    public abstract ModelCost Cost { get; }

    /// <summary>Short beside the model's own times, for a sharp front or a slow wavelet.</summary>
    public abstract double LongestStep { get; }

    protected Section Root => root;

    /// <summary>The entries that <see cref="ReadMaterials"/> has read.</summary>
    protected IReadOnlyList<MaterialEntry> Materials { get; private set; } = [];

    /// <summary>Makes its geometry, and reports what is wrong with it.</summary>
    public abstract void Prepare(SharedSetup setup);

    /// <summary>Reports what is wrong with it at a time step.</summary>
    public virtual void CheckStep(double step) { }

    /// <summary>Warns of wavelets that the model cannot resolve, and notes the keys that it leaves aside.</summary>
    public abstract void Advise(IReadOnlyList<ReceiverEntry> receivers);

    /// <summary>Reads a receiver's further keys.</summary>
    public virtual void ReadKeys(ReceiverEntry receiver) { }

    /// <summary>None after an error.</summary>
    public abstract IEnumerable<Probe> Place(ReceiverEntry receiver);

    public abstract ISolver Start(IReadOnlyList<Probe> probes, TimeGrid time, int threads);

    public abstract IEnumerable<(string Label, string Text)> Describe(int threads);

    public abstract IEnumerable<(Vec From, Vec To)> Wireframe();

    protected static IEnumerable<Channel> ChannelsOf(ReceiverEntry receiver, Quantity usual, string letters) =>
        Channel.Of(
            new Receiver(receiver.Name, receiver.Place.Position, receiver.Quantities.Count > 0 ? receiver.Quantities : [usual]),
            letters
        );

    /// <summary>Its materials, which are uniform and fill what they can.</summary>
    protected List<MaterialEntry> ReadMaterials()
    {
        var entries = MaterialReader.ReadAll(root.Child("materials"), this, isAntiplane: false);
        foreach (
            var entry in entries.Where(entry =>
                entry.Region is not null || entry.Material.Variation is not null || entry.Material.Typical.Quality is not null
            )
        )
        {
            entry.Section.Error("", $"method = {method} takes no material with a region, a table, a grid or attenuation");
        }

        Materials = entries;
        return entries;
    }

    protected bool Fits(double bytes, double denseRows, string what)
    {
        if (bytes > Limits.Memory || denseRows > DenseMatrix.MostRows)
        {
            root.Child("mesh")
                .Error(
                    "",
                    $"{what} would need about {bytes / 1e9:N1} GB of memory; this machine has {Limits.Memory / 1e9:N1} GB, and a dense matrix may have {DenseMatrix.MostRows:N0} rows"
                );
        }

        return root.Diagnostics.ErrorCount == 0;
    }
}
