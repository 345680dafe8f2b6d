namespace StreamSim.Web.Api;

/// <summary>Values from −1 to 1 as a byte each, by rows from the top. The page gives them colours that suit its theme.</summary>
/// <param name="Pixels">From 1 to 255, with 128 for zero; 0 where there is no value.</param>
internal sealed record Picture(int Width, byte[] Pixels)
{
    public static Picture Of(int width, IEnumerable<double> values) =>
        new(
            width,
            [.. values.Select(value => double.IsNaN(value) ? (byte)0 : (byte)Math.Round(128 + 127 * Math.Clamp(value, -1, 1)))]
        );
}
