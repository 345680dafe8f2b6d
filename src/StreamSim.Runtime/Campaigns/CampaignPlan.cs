using System.Collections.Concurrent;
using StreamSim.Cases;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Sweeps;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Campaigns;

/// <summary>A campaign whose members are all valid, with what is left to do.</summary>
public sealed class CampaignPlan
{
    /// <summary>Once so many members are wrong, the rest would only say the same.</summary>
    private const int MostWrong = 100;

    private CampaignPlan(CampaignManifest manifest, IReadOnlyList<PlannedMember> members, SharedSetup setup) =>
        (Manifest, Members, Setup) = (manifest, members, setup);

    public CampaignManifest Manifest { get; }

    /// <summary>In the manifest's order.</summary>
    public IReadOnlyList<PlannedMember> Members { get; }

    /// <summary>The members that have a completed run.</summary>
    public int Reused => Members.Count(member => member.Demand is null);

    internal SharedSetup Setup { get; }

    /// <summary>Checks every member of a sweep, and finds those that the store has. Null if any has errors.</summary>
    public static CampaignPlan? Of(Sweep sweep, RunStore store, SharedSetup setup, int threads, Diagnostics diagnostics)
    {
        var known = store
            .List()
            .Where(run => run is { Fingerprint: not null, Status: not RunStatus.Running })
            .OrderBy(run => run.Status != RunStatus.Completed)
            .ToLookup(run => run.Fingerprint);
        var manifest = new CampaignManifest(
            RunManifest.CurrentFormat,
            RunStore.NewId(),
            sweep.Name,
            DateTime.UtcNow,
            RunMember.ProductVersion,
            sweep.Fuses,
            [.. sweep.Parameters.Select(parameter => new CampaignParameter(parameter.Label, parameter.Paths))],
            [
                .. Enumerable
                    .Range(0, sweep.Count)
                    .Select(index => new CampaignMember(
                        RunStore.NewId(),
                        [.. sweep.ValuesOf(index).Select(value => ParameterValue.Of(value.Number, value.Text))]
                    )),
            ]
        );
        var members = Check(manifest, threads, diagnostics, sweep.Read, (_, resolved) =>
            known[resolved.Fingerprint(RunMember.ProductVersion)].FirstOrDefault()?.Path
        );
        if (members is null)
        {
            return null;
        }

        var distinct = members.DistinctBy(member => member.Case.Fingerprint("")).ToList();
        foreach (var repeat in members.Except(distinct).Take(1))
        {
            diagnostics.Add(
                Severity.Warning,
                repeat.Case.Inputs[0].Origin,
                "sweep",
                $"{members.Count - distinct.Count:N0} of the members repeat an earlier one's case and are left out, such as {manifest.Describe(repeat.Member)}"
            );
        }

        return new CampaignPlan(manifest with { Members = distinct.ConvertAll(member => member.Member) }, distinct, setup);
    }

    /// <summary>Checks the members that a stored campaign has left, from its folder alone. Null if any has errors.</summary>
    public static CampaignPlan? Of(
        StoredCampaign campaign,
        RunStore store,
        SharedSetup setup,
        int threads,
        Diagnostics diagnostics
    )
    {
        var cases = campaign.ReadCases();
        var contents = new ConcurrentDictionary<string, FileContents>();
        InputFile Input(StoredInput input) =>
            new(
                input.Original,
                input.File.Path,
                contents.GetOrAdd(input.File.Sha256, _ => new FileContents(campaign.ReadInput(input.File)))
            );
        var members = Check(
            campaign.Manifest,
            threads,
            diagnostics,
            (index, own) =>
                CaseLoader.Read(new ResolvedCase(cases[index].Case, [.. cases[index].Inputs.Select(Input)]), setup, own),
            (member, _) => store.Has(member.Run) ? store.FolderOf(member.Run) : null
        );
        return members is null ? null : new CampaignPlan(campaign.Manifest, members, setup);
    }

    /// <summary>Stores it as a new campaign, and returns that with its ownership.</summary>
    public (StoredCampaign Campaign, IDisposable Ownership) Create(RunStore store) =>
        StoredCampaign.Create(
            store,
            Manifest,
            [.. Members.Select(member => (member.Case.Text, member.Case.Inputs.Select(RunMember.CopyOf)))]
        );

    /// <param name="folderOf">The folder of a member's run, if the store has it already.</param>
    private static List<PlannedMember>? Check(
        CampaignManifest manifest,
        int threads,
        Diagnostics diagnostics,
        Func<int, Diagnostics, CaseDraft?> read,
        Func<CampaignMember, ResolvedCase, string?> folderOf
    )
    {
        var (planned, said, wrong) = (
            new PlannedMember?[manifest.Members.Count],
            new IReadOnlyList<Diagnostic>?[manifest.Members.Count],
            0
        );
        void CheckOne(int index)
        {
            if (wrong < MostWrong)
            {
                var (member, own) = (manifest.Members[index], new Diagnostics());
                planned[index] = read(index, own) is { } draft
                    ? PlannedMember.Of(member, draft, own.ErrorCount > 0 ? null : folderOf(member, draft.Resolved), threads)
                    : null;
                said[index] = own.Items;
                Interlocked.Add(ref wrong, own.ErrorCount > 0 ? 1 : 0);
            }
        }

        // The first that is left to compute tells how many models fit in memory at once.
        var first = 0;
        for (; first < planned.Length && (first == 0 || planned[first - 1] is { Demand: null }); first++)
        {
            CheckOne(first);
        }

        var atOnce = (int)
            Math.Clamp(SharedSetup.KeptBytes * 4 / (planned[first - 1]?.Demand?.Bytes ?? double.MaxValue), 1, threads);
        Parallel.For(first, planned.Length, new ParallelOptions { MaxDegreeOfParallelism = atOnce }, CheckOne);
        MemberDiagnostics.Merge(
            [
                .. manifest
                    .Members.Zip(said)
                    .Where(pair => pair.Second is not null)
                    .Select(pair => (manifest.Describe(pair.First), pair.Second!)),
            ],
            diagnostics
        );
        return wrong > 0 ? null : [.. planned.Select(member => member!)];
    }
}
