using System.CommandLine;
using StreamSim.Cases;
using StreamSim.Cases.Sweeps;
using StreamSim.Cli.Terminal;
using StreamSim.Runtime.Campaigns;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class SweepCommand : Command
{
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Only validate the members, and list them" };

    public SweepCommand()
        : base("sweep", "Run every member of a case's sweep that the store does not have yet")
    {
        Add(Case);
        Array.ForEach([.. RunOptions, dryRun], Add);
        SetAction(ExecuteAsync);
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        if (parsed.GetValue(dryRun) && parsed.GetValue(Json))
        {
            throw new UsageException("--dry-run stores no campaign, so there is nothing for --json to show");
        }

        var (store, session, setup, diagnostics) = (
            parsed.OpenStore(),
            new CampaignSession(parsed),
            parsed.NewSetup(),
            new Diagnostics()
        );
        var sweep = Sweep.Load(parsed.GetRequiredValue(Case), parsed.GetValue(Set) ?? [], setup, diagnostics);
        if (sweep is not null)
        {
            Messages.Line($"Checking {Format.Count(sweep.Count, "member")}.");
        }

        var plan = sweep is null ? null : CampaignPlan.Of(sweep, store, setup, parsed.ThreadCount(), diagnostics);
        if (!Messages.Report(diagnostics, plan))
        {
            return ExitCodes.BadInput;
        }

        if (!parsed.GetValue(dryRun))
        {
            return session.Conclude(await session.ExecuteAsync(store, plan, () => plan.Create(store)));
        }

        Format.Table(
            plan.Members.Select(member =>
                    (string[])
                        [
                            .. member.Member.Values.Select(value => value.Text),
                            member.Demand is { Grid: var grid }
                                ? $"{grid.Steps:N0} of {Format.Si(grid.Step, "s")}"
                                : $"stored as {member.Member.Run}",
                        ]
                )
                .Prepend([.. plan.Manifest.Parameters.Select(parameter => parameter.Name), "steps"])
        );
        Messages.Line($"All are valid; {plan.Members.Count - plan.Reused:N0} would be computed.");
        return ExitCodes.Done;
    }
}
