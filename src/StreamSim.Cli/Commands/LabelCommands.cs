using System.CommandLine;
using StreamSim.Cli.Terminal;
using StreamSim.Store.Runs;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal abstract class LabelCommand : Command
{
    protected LabelCommand(string name, string description)
        : base(name, description)
    {
        Add(Run);
        SetAction(parsed =>
        {
            var (store, change) = (parsed.OpenStore(), Change(parsed));
            List<string> ids = parsed.NamedCampaign(store) is { } campaign
                ? [.. campaign.Manifest.Members.Select(member => member.Run).Where(store.Has)]
                : [store.Open(parsed.GetRequiredValue(Run)).Summary.Id];
            ids.ForEach(id => store.Label(id, change));
            store.List();
            Console.WriteLine($"Changed {(ids is [var only] ? only : Format.Count(ids.Count, "run"))}.");
        });
    }

    protected abstract Func<RunLabels, RunLabels> Change(ParseResult parsed);
}

internal sealed class TagCommand : LabelCommand
{
    private readonly Argument<string[]> tags = new("TAG")
    {
        Description = "Words to find it by",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<bool> remove = new("--remove") { Description = "Take the tags off" };

    public TagCommand()
        : base("tag", "Tag a run, or every run of a campaign")
    {
        Add(tags);
        Add(remove);
    }

    protected override Func<RunLabels, RunLabels> Change(ParseResult parsed) =>
        parsed.GetRequiredValue(tags) is var words
        && Array.Find(words, word => string.IsNullOrWhiteSpace(word) || word.StartsWith("--", StringComparison.Ordinal))
            is { } wrong
            ? throw new UsageException($"\"{wrong}\" cannot be a tag")
            : labels =>
                labels with
                {
                    Tags = [.. parsed.GetValue(remove) ? labels.Tags.Except(words) : labels.Tags.Union(words)],
                };
}

internal sealed class NoteCommand : LabelCommand
{
    private readonly Argument<string> text = new("TEXT")
    {
        Description = "It replaces the note that was there; \"\" removes that",
    };

    public NoteCommand()
        : base("note", "Write a note on a run, or on every run of a campaign") => Add(text);

    protected override Func<RunLabels, RunLabels> Change(ParseResult parsed) =>
        labels => labels with { Note = parsed.GetRequiredValue(text) is { Length: > 0 } note ? note : null };
}
