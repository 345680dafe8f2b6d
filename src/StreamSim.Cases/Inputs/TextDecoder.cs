using System.Text;
using System.Text.Unicode;

namespace StreamSim.Cases.Inputs;

/// <summary>The one place where bytes become text.</summary>
internal static class TextDecoder
{
    /// <summary>
    /// Follows a byte-order mark; without one, takes UTF-16 by its zeros, then UTF-8 if valid, then Windows-1252.
    /// </summary>
    public static string Decode(byte[] bytes, string file, out bool isGuess)
    {
        var start = bytes.AsSpan(0, Math.Min(bytes.Length, 4096));
        var isWide = start.Count((byte)0) > start.Length / 4;
        var unmarked =
            isWide ? (start.IndexOf((byte)0) % 2 == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode)
            : Utf8.IsValid(bytes) ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);

        // DOS ends a file with Ctrl-Z, and a file passed twice through a text-mode copy ends its lines with CR CR LF.
        var text = reader.ReadToEnd().TrimEnd('\u001A', '\0').Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
        isGuess = reader.CurrentEncoding.CodePage == 1252;
        return text.Contains('\0') ? throw new InputException(new Origin(file), "this is not a text file") : text;
    }
}
