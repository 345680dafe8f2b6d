namespace StreamSim.Numerics.Kernels;

/// <summary>A whole number as a type. The JIT folds it, so loop bounds and offsets in the kernels are constants.</summary>
internal interface IConstant
{
    static abstract int Value { get; }
}

internal static class Constant
{
    private static readonly Type[] Types =
    [
        typeof(Zero),
        typeof(One),
        typeof(Two),
        typeof(Three),
        typeof(Four),
        typeof(Five),
        typeof(Six),
        typeof(Seven),
        typeof(Eight),
        typeof(Nine),
    ];

    public static Type Of(int value) => Types[value];

    internal readonly struct Zero : IConstant
    {
        public static int Value => 0;
    }

    internal readonly struct One : IConstant
    {
        public static int Value => 1;
    }

    internal readonly struct Two : IConstant
    {
        public static int Value => 2;
    }

    internal readonly struct Three : IConstant
    {
        public static int Value => 3;
    }

    internal readonly struct Four : IConstant
    {
        public static int Value => 4;
    }

    internal readonly struct Five : IConstant
    {
        public static int Value => 5;
    }

    internal readonly struct Six : IConstant
    {
        public static int Value => 6;
    }

    internal readonly struct Seven : IConstant
    {
        public static int Value => 7;
    }

    internal readonly struct Eight : IConstant
    {
        public static int Value => 8;
    }

    internal readonly struct Nine : IConstant
    {
        public static int Value => 9;
    }
}
