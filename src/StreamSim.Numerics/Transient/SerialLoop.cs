namespace StreamSim.Numerics.Transient;

/// <summary>
/// The bare time loop: one thread, no actors and no output. It is the yardstick for the pipeline's cost and results.
/// </summary>
public static class SerialLoop
{
    /// <summary>Takes every partition through one step.</summary>
    public static void Step(IReadOnlyList<IPartition> partitions)
    {
        for (var isComplete = false; !isComplete;)
        {
            for (var index = 0; index < partitions.Count; index++)
            {
                partitions[index].ComputeBorder();
                partitions[index].ComputeInterior();
            }

            for (var index = 0; index < partitions.Count; index++)
            {
                var partition = partitions[index];
                for (var n = 0; n < partition.Neighbours.Count; n++)
                {
                    partition.Receive(partition.Neighbours[n], partitions[partition.Neighbours[n]].FluxFor(index).Span);
                }
            }

            for (var index = 0; index < partitions.Count; index++)
            {
                isComplete = partitions[index].FinishExchange();
            }
        }
    }
}
