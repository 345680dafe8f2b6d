using System.Numerics;
using StreamSim.Numerics.Eigenproblems;

namespace StreamSim.Tests.Modes;

/// <summary>Block products against plain sums, at sizes that leave every kind of remainder.</summary>
public sealed class SplitVectorTests
{
    [Theory]
    [InlineData(3, 1, 0.0)]
    [InlineData(1024, 4, 0.0)]
    [InlineData(2061, 19, 0.0)]
    [InlineData(2061, 19, 0.5)]
    [InlineData(1031, 6, 1.0)]
    public void BlockProductsAreThePlainSums(int length, int count, double complexShare)
    {
        var (random, parallel) = (new Random(length + count), new ParallelOptions());
        Complex[][] Draw(int vectors, int size) =>
            [
                .. Enumerable
                    .Range(0, vectors)
                    .Select(_ => random.NextDouble() < complexShare ? 1 : 0)
                    .Select(weight =>
                        Enumerable
                            .Range(0, size)
                            .Select(_ => new Complex(random.Next(-9, 10), weight * random.Next(-9, 10)))
                            .ToArray()
                    ),
            ];

        // Whole numbers keep every sum exact, in any order.
        var (basis, block, factors) = (Draw(count, length), Draw(3, length), Draw(3, count));
        var (splitBasis, splitBlock) = (Array.ConvertAll(basis, SplitVector.Of), Array.ConvertAll(block, SplitVector.Of));
        var dots = SplitVector.Dots(splitBasis, splitBlock, parallel);
        SplitVector.AddMultiples(splitBasis, factors, splitBlock, parallel);

        foreach (var (member, before) in block.Index())
        {
            Assert.Equal(basis.Select(vector => vector.Zip(before, Complex.Multiply).Aggregate(Complex.Add)), dots[member]);
            Assert.Equal(
                before.Select(
                    (value, row) =>
                        basis.Zip(factors[member], (vector, factor) => factor * vector[row]).Aggregate(value, Complex.Add)
                ),
                splitBlock[member].Joined()
            );
            Assert.Equal(complexShare == 0, splitBlock[member].IsReal);
        }
    }
}
