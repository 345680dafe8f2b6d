using StreamSim.Numerics.Models;

namespace StreamSim.Runtime.Campaigns;

/// <summary>Members that are stepped together, or one by itself.</summary>
/// <param name="Lanes">That the members are given, of which some may be idle; one if it is not fused.</param>
internal sealed record Batch(IReadOnlyList<PlannedMember> Members, int Lanes, int VectorBits)
{
    /// <summary>With fewer of its lanes in use, a fused batch is no quicker than its members one by one.</summary>
    private const double LeastFill = 0.8;

    /// <summary>A partition with fewer values to compute in a step spends much of it on messages.</summary>
    private const double LeastStepWork = 50_000;

    /// <summary>The nodes that were lost while they ran it.</summary>
    public int Losses { get; init; }

    /// <summary>The members that it began with. Those that are complete or have failed are no longer among its members.</summary>
    public int Size { get; init; } = Members.Count;

    public bool IsFused => Lanes > 1;

    public double Bytes => Lanes * Members.Max(member => member.Demand!.Bytes);

    public double Work => Members.Sum(member => member.Demand!.Work);

    /// <summary>The most cores that it can keep busy.</summary>
    public int UsefulCores => (int)Math.Clamp(Lanes * Members[0].Demand!.StepWork / LeastStepWork, 1, 1e6);

    /// <summary>Fuses what can be, and puts the longest first so that the cores finish together.</summary>
    /// <param name="mostBytes">That one batch may need.</param>
    /// <param name="widest">The bits in a vector.</param>
    public static List<Batch> Form(IEnumerable<PlannedMember> members, bool fuses, double mostBytes, int widest) =>
        [
            .. members
                .GroupBy(member => member.Demand!.FusionKey)
                .SelectMany(alike => AtOneStep(alike.OrderBy(member => member.Demand!.ModelKey, StringComparer.Ordinal)))
                .SelectMany(alike => Fill(alike, fuses && alike[0].Demand!.FusionKey is not null ? mostBytes : 0, widest))
                .OrderByDescending(batch => batch.Work),
        ];

    public static int LanesOf(int vectorBits, Precision precision) => vectorBits / (precision == Precision.Single ? 32 : 64);

    /// <summary>Sets of members that can all go on from one step. A kill can leave some of a batch a checkpoint ahead.</summary>
    public static IEnumerable<PlannedMember[]> AtOneStep(IEnumerable<PlannedMember> members)
    {
        var sets = new List<(long Step, List<PlannedMember> Members)>();
        foreach (var member in members.OrderBy(member => member.Demand!.Checkpoints.DefaultIfEmpty().Max()))
        {
            var steps = member.Demand!.Checkpoints.DefaultIfEmpty().ToList();
            if (sets.Find(set => steps.Contains(set.Step)).Members is { } joined)
            {
                joined.Add(member);
            }
            else
            {
                sets.Add((steps[^1], [member]));
            }
        }

        return sets.Select(set => set.Members.ToArray());
    }

    private static IEnumerable<Batch> Fill(PlannedMember[] alike, double mostBytes, int widest)
    {
        var (demand, first) = (alike[0].Demand!, 0);
        foreach (var bits in new[] { widest, widest / 2 }.Where(bits => bits >= 128))
        {
            var lanes = LanesOf(bits, demand.Precision);
            for (; alike.Length - first >= LeastFill * lanes && lanes * demand.Bytes <= mostBytes; first += lanes)
            {
                yield return new Batch(alike[first..Math.Min(alike.Length, first + lanes)], lanes, bits);
            }
        }

        for (; first < alike.Length; first++)
        {
            yield return new Batch([alike[first]], 1, widest);
        }
    }
}
