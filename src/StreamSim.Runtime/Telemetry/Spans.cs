using System.Diagnostics;

namespace StreamSim.Runtime.Telemetry;

/// <summary>Spans are null unless an exporter listens. Actors carry no ambient span, so each is given its parent.</summary>
internal static class Spans
{
    public const string Scope = "StreamSim";

    private static readonly ActivitySource Source = new(Scope, RunMember.ProductVersion);

    /// <param name="began">If that was before now.</param>
    public static Activity? Start(string name, Activity? parent, DateTime? began = null)
    {
        var ambient = Activity.Current;
        Activity.Current = null;
        var span = Source.StartActivity(
            name,
            ActivityKind.Internal,
            parent?.Context ?? default,
            startTime: began ?? default(DateTimeOffset)
        );
        Activity.Current = ambient;
        return span;
    }
}
