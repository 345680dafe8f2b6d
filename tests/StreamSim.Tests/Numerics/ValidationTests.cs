using StreamSim.Validation;

namespace StreamSim.Tests.Numerics;

/// <summary>Every row of docs/validation.md. They are slow, so two classes share them and run side by side.</summary>
public static class ValidationTests
{
    public static TheoryData<string> Half(int half, bool isLong) =>
        [
            .. Catalogue
                .All.Where(check => check.IsLong == isLong)
                .Where((_, index) => index % 2 == half)
                .Select(check => check.Name),
        ];

    private static void Verify(string name)
    {
        var outcome = Catalogue.All.Single(check => check.Name == name).Run();
        Assert.True(outcome.Passes, outcome.ToString());
    }

    public sealed class Even
    {
        [Theory]
        [MemberData(nameof(Half), 0, false, MemberType = typeof(ValidationTests))]
        public void Agrees_with_its_reference(string check) => Verify(check);

        [Theory]
        [Trait("Duration", "Long")]
        [MemberData(nameof(Half), 0, true, MemberType = typeof(ValidationTests))]
        public void Agrees_with_its_reference_at_length(string check) => Verify(check);
    }

    public sealed class Odd
    {
        [Theory]
        [MemberData(nameof(Half), 1, false, MemberType = typeof(ValidationTests))]
        public void Agrees_with_its_reference(string check) => Verify(check);

        [Theory]
        [Trait("Duration", "Long")]
        [MemberData(nameof(Half), 1, true, MemberType = typeof(ValidationTests))]
        public void Agrees_with_its_reference_at_length(string check) => Verify(check);
    }
}
