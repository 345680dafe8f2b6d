using System.Diagnostics;
using System.Reflection;
using System.Text.Json;

namespace StreamSim.Tests.Support;

public sealed record Finished(int Code, string Output, string Errors)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;
}

/// <summary>A temporary folder in which the real tool runs as a process.</summary>
public sealed class Sandbox : IDisposable
{
    private readonly List<Process> started = [];

    public static string Tool => Metadata("Tool");

    public static string Repository => Path.GetFullPath(Metadata("Repository"));

    public string Folder { get; } = Directory.CreateTempSubdirectory("streamsim é test ").FullName;

    public Dictionary<string, string> Environment { get; } = [];

    public static Finished Finish(Process process)
    {
        using (process)
        {
            var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (!process.WaitForExit(TimeSpan.FromMinutes(4)))
            {
                process.Kill();
                Assert.Fail("the process hangs");
            }

            return new Finished(process.ExitCode, output.Result, errors.Result);
        }
    }

    public static void WaitUntil(Func<bool> condition) =>
        Assert.True(
            SpinWait.SpinUntil(
                () =>
                {
                    Thread.Sleep(10);
                    return condition();
                },
                TimeSpan.FromMinutes(2)
            )
        );

    public string PathOf(string name) => Path.Combine(Folder, name);

    public void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
    }

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public Process Start(params string[] arguments) => StartProgram(Tool, arguments);

    public Process StartProgram(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        started.Add(Process.Start(start)!);
        return started[^1];
    }

    public Finished Try(params string[] arguments) => Finish(Start(arguments));

    /// <summary>Runs a command that must succeed.</summary>
    public Finished Run(params string[] arguments)
    {
        var exit = Try(arguments);
        Assert.True(exit.Code == 0, $"streamsim {string.Join(' ', arguments)} exited {exit.Code}: {exit.Errors}");
        return exit;
    }

    /// <summary>Runs a command that must exit 2 with a message that holds some text, and no stack trace.</summary>
    public Finished Refuses(string cause, params string[] arguments)
    {
        var exit = Try(arguments);
        Assert.Contains(cause, exit.Errors);
        Assert.DoesNotContain("   at ", exit.Errors);
        Assert.Equal((2, ""), (exit.Code, exit.Output));
        return exit;
    }

    /// <summary>Runs a case and returns the run's id.</summary>
    public string Simulate(string text, params string[] options)
    {
        Write("case.conf", text);
        return Run(["run", "case.conf", "--json", .. options]).Json.GetProperty("id").GetString()!;
    }

    public string Csv(string run, params string[] options) => Run(["export", run, .. options]).Output;

    public void Signal(Process process, string signal) => Finish(StartProgram("/bin/sh", "-c", $"kill -{signal} {process.Id}"));

    /// <summary>Ends whatever a test has left running, as it will have if it failed.</summary>
    public void Dispose()
    {
        foreach (var process in started)
        {
            try
            {
                process.Kill(entireProcessTree: true);
                process.WaitForExit();
            }
            catch (InvalidOperationException)
            {
                // It was finished.
            }
        }

        Directory.Delete(Folder, recursive: true);
    }

    private static string Metadata(string key) =>
        typeof(Sandbox).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == key).Value!;
}
