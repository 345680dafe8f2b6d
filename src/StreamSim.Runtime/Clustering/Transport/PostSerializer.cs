using System.Runtime.Serialization;
using System.Text.Json;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace StreamSim.Runtime.Clustering.Transport;

/// <summary>Answer with a <see cref="Greeting"/>.</summary>
internal sealed record Greet;

/// <summary>What a member says of itself. Every version must be able to read the version in it.</summary>
/// <param name="Bytes">Its memory.</param>
/// <param name="Members">The addresses of the members of its cluster that it can reach, its own included.</param>
/// <param name="HasSubmitter">Whether one of those is a submitter.</param>
internal sealed record Greeting(
    string Version,
    int Threads = 0,
    long Bytes = 0,
    int VectorBits = 0,
    string[]? Members = null,
    bool HasSubmitter = false
);

/// <summary>The only serializer besides Akka's own for membership. It knows three types, and refuses any other.</summary>
internal sealed class PostSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Akka passes on the settings of a serializer that this replaces.</summary>
    public PostSerializer(ExtendedActorSystem system, Config _)
        : this(system) { }

    public override int Identifier => 8471;

    public override string Manifest(object o) =>
        o switch
        {
            Frame => "F",
            Greet => "?",
            Greeting => "G",
            _ => throw new SerializationException($"a {o.GetType().Name} cannot be sent"),
        };

    public override byte[] ToBinary(object obj) =>
        obj is Frame frame ? frame.Bytes
        : obj is Greeting greeting ? JsonSerializer.SerializeToUtf8Bytes(greeting, Wire.Json)
        : [];

    public override object FromBinary(byte[] bytes, string manifest) =>
        manifest switch
        {
            "F" when bytes.Length >= Frame.HeaderBytes => new Frame(bytes),
            "?" => new Greet(),
            "G" when JsonSerializer.Deserialize<Greeting>(bytes, Wire.Json) is { } greeting => greeting,
            _ => throw new SerializationException("the message is not of a registered type"),
        };
}
