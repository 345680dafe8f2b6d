using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime.Actors;
using StreamSim.Runtime.Streams;

namespace StreamSim.Runtime.Clustering.Transport;

/// <summary>
/// A link's messages as bytes: a tag for one of the listed types, a partition, and the contents. No bytes can name any other
/// type. Bulk goes as it lies in memory, and the rest as JSON.
/// </summary>
internal static class Wire
{
    private static readonly Type[] Types =
    [
        typeof(Fluxes),
        typeof(Block),
        typeof(Piece),
        typeof(Assignment),
        typeof(Begin),
        typeof(Advance),
        typeof(Hold),
        typeof(ExplainWait),
        typeof(Taken),
        typeof(Drain),
        typeof(Diagnose),
        typeof(Fetch),
        typeof(Ready),
        typeof(Held),
        typeof(Reached),
        typeof(Progressed),
        typeof(Waiting),
        typeof(Drained),
        typeof(Diagnosis),
        typeof(Failed),
    ];

    public static JsonSerializerOptions Json { get; } =
        new()
        {
            IncludeFields = true,
            IgnoreReadOnlyProperties = true,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
        };

    /// <summary>Whether these are the first bytes of a message of some type.</summary>
    public static bool Begins<T>(ReadOnlySpan<byte> bytes) => bytes.Length > 0 && bytes[0] == Array.IndexOf(Types, typeof(T));

    public static void Write(Stream stream, int partition, object message)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        void Values<T>(ReadOnlySpan<T> values)
            where T : unmanaged
        {
            writer.Write(MemoryMarshal.AsBytes(values).Length);
            stream.Write(MemoryMarshal.AsBytes(values));
        }

        writer.Write(checked((byte)Array.IndexOf(Types, message.GetType())));
        writer.Write(partition);
        switch (message)
        {
            case Fluxes fluxes:
                foreach (var (flux, isStripped) in fluxes.Items)
                {
                    Values<long>([flux.From, flux.To, flux.Exchange, isStripped ? 1 : 0]);
                    Values(flux.Forces.Span);
                }

                break;
            case Block { Output: var block } sent:
                Values<long>([block.Rows, block.Step, sent.HasCheckpoint ? 1 : 0]);
                Values<double>(block.Values);
                foreach (var piece in block.Snapshot ?? [])
                {
                    Values<long>([piece.Key]);
                    Values<float>(piece.Values);
                }

                break;
            case Piece piece:
                Values<long>([piece.Offset]);
                Values(piece.Bytes.Span);
                break;
            default:
                stream.Write(JsonSerializer.SerializeToUtf8Bytes(message, message.GetType(), Json));
                break;
        }
    }

    public static (int Partition, object Message) Read(ReadOnlyMemory<byte> bytes)
    {
        var (type, partition, rest) = (Types[bytes.Span[0]], BitConverter.ToInt32(bytes.Span[1..]), bytes[5..]);
        ReadOnlyMemory<byte> Next()
        {
            var values = rest.Slice(sizeof(int), BitConverter.ToInt32(rest.Span));
            rest = rest[(sizeof(int) + values.Length)..];
            return values;
        }

        T[] Values<T>()
            where T : unmanaged => MemoryMarshal.Cast<byte, T>(Next().Span).ToArray();

        List<T> ToEnd<T>(Func<long[], T> read)
        {
            var items = new List<T>();
            while (!rest.IsEmpty)
            {
                items.Add(read(Values<long>()));
            }

            return items;
        }

        Block ReadBlock(long[] head, double[] values) =>
            new(
                new PartitionOutput(
                    (int)head[0],
                    values,
                    head[1],
                    rest.IsEmpty ? null : ToEnd(key => new SnapshotPiece((int)key[0], Values<float>())),
                    null
                ),
                head[2] == 1
            );

        return (
            partition,
            type == typeof(Fluxes)
                ? new Fluxes(
                    ToEnd(head => new SentFlux(new FluxComputed((int)head[0], (int)head[1], head[2], Next()), head[3] == 1))
                )
            : type == typeof(Block) ? ReadBlock(Values<long>(), Values<double>())
            : type == typeof(Piece) ? new Piece(Values<long>()[0], Next())
            : JsonSerializer.Deserialize(rest.Span, type, Json) ?? throw new JsonException("the message is empty")
        );
    }
}
