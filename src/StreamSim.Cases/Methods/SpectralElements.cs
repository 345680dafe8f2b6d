using StreamSim.Numerics.Models;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Methods;

/// <summary>The default method, with one step for all elements.</summary>
internal class SpectralElements(TimeScheme scheme, string name = SpectralElements.Word) : TransientMethod(name, scheme)
{
    public const string Word = "spectral-elements";

    public override ModelForm Form { get; } = new([2, 3], ~Features.FluidVelocity);

    public override bool Fuses => true;

    public override double BytesPerElement(int dimension, int degree, bool vectorField, Precision precision, bool withFields) =>
        MemoryEstimate.PerElement(dimension, degree, vectorField, precision, withFields ? Scheme.Stages : 0);

    public override double Bytes(WaveModel model, bool withFields) => MemoryEstimate.Of(model, withFields ? Scheme.Stages : 0);

    public override double StableStep(PreparedModel prepared, int threads) =>
        prepared
            .Model.Constrain(Scheme)
            .StableStep(
                prepared.Once("eigenvalue", 0, () =>
                {
                    using var scratch = new ScratchFile();
                    return Plain(prepared, threads)
                        .EstimateLargestEigenvalue(prepared.HasRoomForFields ? null : scratch.Lend);
                })
            );

    public override Discretisation Discretise(PreparedModel prepared, double step, int threads) => Plain(prepared, threads);

    protected static SpectralDiscretisation Plain(PreparedModel prepared, int threads) =>
        prepared.Once("tiles", 0, () => SpectralDiscretisation.Of(prepared.Model, prepared.Survey, threads));
}
