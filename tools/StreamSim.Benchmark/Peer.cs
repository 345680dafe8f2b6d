namespace StreamSim.Benchmark;

/// <summary>The other solver's figures, from a file or from a program that measures them now. What is not given is NaN.</summary>
internal sealed class Peer(string? source)
{
    public (double Loop, double PeakBytes) Measure(string name)
    {
        var isProgram =
            source is not null && !OperatingSystem.IsWindows() && File.GetUnixFileMode(source).HasFlag(UnixFileMode.UserExecute);
        var text =
            source is null ? ""
            : isProgram ? Runner.Execute([Path.GetFullPath(source), name], cores: 1)
            : File.ReadAllText(source);
        return
            text.Split('\n')
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
                .FirstOrDefault(words => words.Length == 3 && words[0] == name)
                is { } found
            ? (double.Parse(found[1]), 1024 * double.Parse(found[2]))
            : (double.NaN, double.NaN);
    }
}
