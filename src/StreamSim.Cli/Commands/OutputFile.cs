using StreamSim.Cli.Terminal;
using StreamSim.Store.Files;

namespace StreamSim.Cli.Commands;

internal static class OutputFile
{
    /// <summary>
    /// Writes a user's file, or standard output for "-". A failure leaves an earlier file of that name as it was.
    /// </summary>
    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new UsageException($"--output needs a file's name, and \"{path}\" is a folder");
        }

        // A device, a pipe or a link must be written through, since renaming onto it would replace it. The first two have no
        // length.
        if (path == "-" || new FileInfo(path) is { LinkTarget: not null } or { Exists: true, Length: 0 })
        {
            await using var direct =
                path == "-"
                    ? Console.OpenStandardOutput()
                    : new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
            await write(direct);
            return;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var temporary = $"{path}.{Environment.ProcessId}{DurableFile.TemporarySuffix}";
        try
        {
            await using (var file = File.Create(temporary))
            {
                await write(file);
            }

            SystemDisk.Instance.Rename(temporary, path);
        }
        finally
        {
            File.Delete(temporary);
        }

        Messages.Line($"Wrote {Format.Printable(path)}");
    }

    /// <summary>Adds files to a user's folder, once all of them have been written into a hidden one inside it.</summary>
    public static async Task WriteFolderAsync(string path, Func<string, Task> write)
    {
        if (path.Length == 0 || File.Exists(path))
        {
            throw new UsageException($"this format is several files, so --output needs a folder, and \"{path}\" is not one");
        }

        var staging = Directory.CreateDirectory(Path.Combine(path, $".{Environment.ProcessId}{DurableFile.TemporarySuffix}"));
        try
        {
            await write(staging.FullName);
            var files = staging.GetFiles();
            Array.ForEach(files, file => SystemDisk.Instance.Rename(file.FullName, Path.Combine(path, file.Name)));
            Messages.Line($"Wrote {Format.Count(files.Length, "file")} in {Format.Printable(path)}");
        }
        finally
        {
            staging.Delete(recursive: true);
        }
    }
}
