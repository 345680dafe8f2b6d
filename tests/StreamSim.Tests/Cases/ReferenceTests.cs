using System.Text.RegularExpressions;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Cases;

public sealed partial class ReferenceTests
{
    /// <summary>
    /// The readers name every key and keyword as a literal in a call to a section, so their source lists them all.
    /// </summary>
    [Fact]
    public void The_reference_has_every_key_and_keyword_that_is_read()
    {
        var source = string.Concat(
            Directory
                .GetFiles(Path.Combine(Sandbox.Repository, "src", "StreamSim.Cases"), "*.cs", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
        );
        var read = KeyInCall()
            .Matches(source)
            .SelectMany(call => call.Groups["word"].Captures.Select(word => word.Value))
            .ToHashSet();
        var documented = Code()
            .Matches(File.ReadAllText(Path.Combine(Sandbox.Repository, "docs", "case-files.md")))
            .SelectMany(code => code.Groups[1].Value.Split('.', ' ', ',', '[', ']'))
            .ToHashSet();
        Assert.InRange(read.Count, 100, 1000);
        Assert.Empty(read.Except(documented));
    }

    [GeneratedRegex(
        """(?:(?<!Defaults)\.(?:Child|Has|Text|Texts|Choices?|OptionalChoice|Flag|Number|OptionalNumber|Numbers|Vector|OptionalVector|Direction|Unit|File)|\b(?:Get|Optional|Entry|Shaped))\((?:(?:key, )?"(?<word>[a-z0-9-]+)"(?:, )?)+|forms = \[(?:"(?<word>[a-z]+)"(?:, )?)+"""
    )]
    private static partial Regex KeyInCall();

    [GeneratedRegex("`([^`\n]+)`")]
    private static partial Regex Code();
}
