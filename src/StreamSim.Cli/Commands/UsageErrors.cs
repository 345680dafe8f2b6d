using System.CommandLine;
using System.CommandLine.Parsing;
using StreamSim.Cases;

namespace StreamSim.Cli.Commands;

/// <summary>What is wrong with a command line, in the words that a case's errors use.</summary>
internal static class UsageErrors
{
    /// <summary>Lets an option take only some words, and suggests one for any other.</summary>
    public static Option<T> Among<T>(this Option<T> option, params string[] words)
    {
        option.CompletionSources.Add(words);
        option.Validators.Add(result =>
        {
            foreach (var word in result.Tokens.Select(token => token.Value).Except(words))
            {
                result.AddError($"{option.Name}: {Spelling.Quote(word)} is not known; {Spelling.Suggest(word, words)}");
            }
        });
        return option;
    }

    public static IEnumerable<string> Of(ParseResult parsed) =>
        parsed is { CommandResult.Command: RootCommand root, UnmatchedTokens: [var word, ..] } && !word.StartsWith('-')
            ? [$"{Spelling.Quote(word)} is not a command; {Spelling.Suggest(word, root.Subcommands.Select(known => known.Name))}"]
            : parsed.Errors.Select(error =>
                error.SymbolResult is ArgumentResult { Tokens.Count: 0, Parent: CommandResult command } absent
                    ? $"{command.Command.Name} needs {absent.Argument.Name}. {absent.Argument.Description}"
                    : error.Message
            );
}
