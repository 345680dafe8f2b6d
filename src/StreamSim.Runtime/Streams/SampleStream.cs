using Akka;
using Akka.Streams;
using Akka.Streams.Dsl;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Streams;

internal static class SampleStream
{
    /// <summary>
    /// Merge, batch, write. No stage buffers without bound, so a slow writer holds the partitions back.
    /// The task ends when every outlet is complete and written, or with the fault of any stage.
    /// </summary>
    public static Task Run(
        IEnumerable<SampleOutlet> outlets,
        PartAssembler assembler,
        Func<RunOutput, Task> write,
        IMaterializer materializer
    ) =>
        Source
            .ZipN(outlets.Select(outlet => ChannelSource.FromReader(outlet.Reader)))
            .Select(blocks => (IReadOnlyList<PartitionOutput>)blocks)
            .Concat(Source.Single<IReadOnlyList<PartitionOutput>>([]))
            .SelectMany(assembler.Add)
            .SelectAsync(1, async output =>
            {
                await Task.Run(() => write(output));
                return NotUsed.Instance;
            })
            .RunWith(Sink.Ignore<NotUsed>(), materializer);
}
