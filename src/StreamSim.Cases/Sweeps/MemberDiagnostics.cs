namespace StreamSim.Cases.Sweeps;

/// <summary>What there is to say of a sweep's members, with what many of them share said once.</summary>
public static class MemberDiagnostics
{
    /// <summary>Different errors that are listed for one key.</summary>
    private const int MostErrors = 5;

    /// <param name="members">Each with the values that tell it from the others.</param>
    public static void Merge(IReadOnlyList<(string Values, IReadOnlyList<Diagnostic> Items)> members, Diagnostics into)
    {
        var said = members.SelectMany(member => member.Items.Select(item => (member.Values, Item: item)));
        foreach (var onKey in said.GroupBy(entry => (entry.Item.Severity, entry.Item.Origin.File, entry.Item.Key)))
        {
            var kinds = onKey.GroupBy(entry => entry.Item, entry => entry.Values).ToList();
            var listed = kinds
                .Where(kind => kind.Count() == members.Count)
                .Union(kinds.Take(onKey.Key.Severity == Severity.Error ? MostErrors : 1))
                .ToList();
            foreach (var kind in listed)
            {
                var others =
                    kind == listed[^1] ? kinds.Except(listed).SelectMany(rest => rest).Union(kind).Count() - 1 : kind.Count() - 1;
                var whom =
                    kind.Count() == members.Count && members.Count > 1
                        ? ""
                        : $" (with {kind.First()}{(others > 0 ? $", and the like in {others:N0} more" : "")})";
                into.Add(kind.Key.Severity, kind.Key.Origin, kind.Key.Key, kind.Key.Message + whom);
            }
        }
    }
}
