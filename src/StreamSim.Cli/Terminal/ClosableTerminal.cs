using System.Text;

namespace StreamSim.Cli.Terminal;

/// <summary>
/// Passes text on to a terminal that may be closed at any time. Writing to it then fails, which must not end a run before it has
/// its checkpoint.
/// </summary>
internal sealed class ClosableTerminal(TextWriter terminal) : TextWriter
{
    public override Encoding Encoding => terminal.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            terminal.Write(value);
        }
        catch (IOException)
        {
            // Nobody is left to read it.
        }
    }
}
