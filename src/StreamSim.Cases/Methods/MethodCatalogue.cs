using StreamSim.Cases.Harmonics;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Cases.Sheets;
using StreamSim.Cases.Structures;
using StreamSim.Numerics.Flows;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Cases.Methods;

/// <summary>Every transient method. A case may name a method, a scheme or both; the first entry that fits is taken.</summary>
internal static class MethodCatalogue
{
    private static readonly Entry[] Entries =
    [
        .. new[] { TimeScheme.Leapfrog, TimeScheme.FourthOrder }.Select(plain => new Entry(
            SpectralElements.Word,
            plain,
            (root, mesh, scheme) =>
                mesh.Dimension == 1 ? new LineElements(scheme)
                : mesh.Dimension == 3 && scheme == TimeScheme.Leapfrog && SheetReader.AreIn(root) ? new SheetInFluid()
                : new SpectralElements(scheme)
        )),
        new(SpectralElements.Word, TimeScheme.Local, (_, _, _) => new LocalSpectralElements()),
        .. DiscontinuousGalerkin.Schemes.Select(choice => new Entry(DiscontinuousGalerkin.Word, choice.Scheme, (root, _, _) =>
            new DiscontinuousGalerkin(root, choice)
        )),
        new(DualPrimal.Word, DualPrimal.TwoRates, (root, mesh, _) => new DualPrimal(root, mesh)),
        new(DomainSplitting.Word, DomainSplitting.CrankNicolson, (root, _, scheme) => new DomainSplitting(root, scheme)),
        new(DomainSplitting.Word, DomainSplitting.Split, (root, _, scheme) => new DomainSplitting(root, scheme)),
        .. new[] { TimeScheme.FourthOrder, TimeScheme.Leapfrog }.Select(plain => new Entry(
            FiniteDifferences.Word,
            plain,
            (root, _, scheme) => new FiniteDifferences(root, scheme)
        )),
        new(RetardedPotentials.Keyword, RetardedPotentials.Staggered, (root, _, _) => new RetardedPotentials(root)),
    ];

    /// <summary>The top-level keys that one method or another reads.</summary>
    public static string[] Settings => ["dg", "dual-primal", "splitting", "differences", "retarded"];

    /// <summary>Null if the case names none that there is.</summary>
    public static TransientMethod? Read(Section root, IMeshSource mesh)
    {
        var time = root.Child("time");
        var (method, scheme) = (
            root.Choice(
                "method",
                ["auto", .. Entries.Select(entry => entry.Method).Distinct(), .. StructureReader.Methods, SteadyFlow.Method]
            ),
            time.Choice("scheme", [.. Entries.Select(entry => entry.Scheme.Name).Prepend("auto").Distinct()])
        );
        if (
            method == "auto"
            && mesh.Dimension == 2
            && SheetReader.AreIn(root)
            && root.Child("materials").AnySays("type", "acoustic")
        )
        {
            method = RetardedPotentials.Keyword;
        }

        var offered = Array.FindAll(Entries, entry => method == "auto" || entry.Method == method);
        var chosen = Array.Find(offered, entry => scheme == "auto" || entry.Scheme.Name == scheme);
        if (chosen is null && method is not null && scheme is not null)
        {
            time.Error(
                "scheme",
                $"method = {method} has no scheme {Spelling.Quote(scheme)}; it has {string.Join(", ", offered.Select(entry => entry.Scheme.Name))}"
            );
        }

        // One case can serve several methods, so the others' settings are left aside.
        root.Allow([.. Settings, .. HarmonicReader.Settings]);
        return chosen?.Read(root, mesh, chosen.Scheme);
    }

    private sealed record Entry(string Method, TimeScheme Scheme, Func<Section, IMeshSource, TimeScheme, TransientMethod> Read);
}
