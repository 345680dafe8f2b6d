using System.Numerics;

namespace StreamSim.Validation.Exact;

/// <summary>A uniform, isotropic, elastic solid.</summary>
internal sealed record Rock(double Density, double Vp, double Vs)
{
    public double Mu => Density * Vs * Vs;

    public double Lambda => Density * Vp * Vp - 2 * Mu;
}

internal sealed record Layer(Rock Rock, double Thickness);

/// <summary>The displacement at the surface, per unit jump in displacement and per unit jump in traction at the source.</summary>
internal readonly record struct JumpResponse(Matrix2 PerDisplacement, Matrix2 PerTraction);

/// <summary>
/// Plane waves exp(iωt + ikr) in flat layers on a half-space. The surface is z = 0, z is up, and r is the horizontal direction
/// of travel. A source in the half-space is a jump, from below it to above it, in the displacement and in the traction σ·z.
/// </summary>
/// <remarks>
/// The impedance of the ground above is carried down from the surface, layer by layer. Only decaying exponentials appear, so
/// the recursion is stable for evanescent waves, where products of Thomson-Haskell matrices are not.
/// </remarks>
/// <param name="Layers">From the surface down.</param>
internal sealed record LayeredHalfSpace(IReadOnlyList<Layer> Layers, Rock HalfSpace)
{
    /// <summary>If this is false, the top layer continues upwards without end, and reflects nothing.</summary>
    public bool HasFreeSurface { get; init; } = true;

    public IEnumerable<Rock> Rocks => Layers.Select(layer => layer.Rock).Append(HalfSpace);

    /// <summary>The response to P and SV waves. Its components are along r and z.</summary>
    public JumpResponse InPlane(Complex omega, double k, double sourceDepth) =>
        Respond(sourceDepth, (rock, sense) => InPlaneWaves(rock, omega, k, sense));

    /// <summary>The response to SH waves, which have one component. Its matrices are multiples of the identity.</summary>
    public JumpResponse Antiplane(Complex omega, double k, double sourceDepth) =>
        Respond(sourceDepth, (rock, sense) => AntiplaneWaves(rock, omega, k, sense));

    private static Waves InPlaneWaves(Rock rock, Complex omega, double k, Sense sense)
    {
        var ik = new Complex(0, k);
        var decayP = Decay(omega, k, rock.Vp);
        var decayS = Decay(omega, k, rock.Vs);
        var slopeP = -(int)sense * decayP;
        var slopeS = -(int)sense * decayS;
        var normal = 2 * rock.Mu * k * k - rock.Density * omega * omega;

        // The columns are the P wave and the SV wave, each of which varies as exp(slope · z).
        var displacements = new Matrix2(ik, slopeS, slopeP, -ik);
        var tractions = new Matrix2(2 * rock.Mu * ik * slopeP, normal, normal, -2 * rock.Mu * ik * slopeS);
        return new Waves(displacements, tractions * displacements.Inverse(), decayP, decayS);
    }

    private static Waves AntiplaneWaves(Rock rock, Complex omega, double k, Sense sense)
    {
        var decay = Decay(omega, k, rock.Vs);
        var impedance = -(int)sense * rock.Mu * decay;
        return new Waves(Matrix2.Identity, Matrix2.Diagonal(impedance, impedance), decay, decay);
    }

    /// <summary>For a frequency below the real axis, the root with a positive real part is the outgoing wave.</summary>
    private static Complex Decay(Complex omega, double k, double speed) => Complex.Sqrt(k * k - omega * omega / (speed * speed));

    private JumpResponse Respond(double sourceDepth, Func<Rock, Sense, Waves> wavesIn)
    {
        var aboveSource = new Layer(HalfSpace, sourceDepth - Layers.Sum(layer => layer.Thickness));
        if (aboveSource.Thickness < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(sourceDepth), "The source must be in the half-space.");
        }

        // At the depth reached so far, the traction is impedance · u, and the surface moves by toSurface · u.
        var impedance = HasFreeSurface ? default : wavesIn(Rocks.First(), Sense.Up).Impedance;
        var toSurface = Matrix2.Identity;
        foreach (var (rock, thickness) in Layers.Append(aboveSource))
        {
            var up = wavesIn(rock, Sense.Up);
            var down = wavesIn(rock, Sense.Down);
            var rise = up.Across(thickness);

            // A reflection matrix gives the displacement of the downgoing waves from that of the upgoing ones.
            var reflectionAtTop = (down.Impedance - impedance).Inverse() * (impedance - up.Impedance);
            var reflectionAtBottom = down.Across(thickness) * reflectionAtTop * rise;
            var upgoingShare = (Matrix2.Identity + reflectionAtBottom).Inverse();
            impedance = (up.Impedance + down.Impedance * reflectionAtBottom) * upgoingShare;
            toSurface = toSurface * (Matrix2.Identity + reflectionAtTop) * rise * upgoingShare;
        }

        // Below the source, waves only go down. So (impedance − below) · u = traction jump − below · displacement jump.
        var below = wavesIn(HalfSpace, Sense.Down).Impedance;
        var perTraction = toSurface * (impedance - below).Inverse();
        return new JumpResponse(default(Matrix2) - perTraction * below, perTraction);
    }

    private enum Sense
    {
        Down = -1,
        Up = 1,
    }

    /// <summary>The two waves that travel in one sense through a rock.</summary>
    /// <param name="Polarisations">The displacement of each wave, as a column.</param>
    /// <param name="Impedance">Gives the traction of any sum of the waves from its displacement.</param>
    private readonly record struct Waves(Matrix2 Polarisations, Matrix2 Impedance, Complex FirstDecay, Complex SecondDecay)
    {
        /// <summary>Gives the displacement after the waves have crossed a layer from the displacement before.</summary>
        public Matrix2 Across(double thickness) =>
            Polarisations
            * Matrix2.Diagonal(Complex.Exp(-FirstDecay * thickness), Complex.Exp(-SecondDecay * thickness))
            * Polarisations.Inverse();
    }
}
