using MathNet.Numerics;
using StreamSim.Validation;

namespace StreamSim.Tests.Properties.Transient;

/// <summary>
/// Steady flows with a shock at a random place, against the flow without viscosity. The viscosity is the one that the manual
/// recommends, or up to four times that. The scene's wavelength is the duct's length.
/// </summary>
internal static class FlowTrials
{
    /// <summary>With a uniform g, the velocity has the slope g on both sides of the shock, and changes sign in it.</summary>
    public static Trial Burgers(int seed)
    {
        var scene = new Scene(seed, 1);
        var shock = scene.Uniform(0.2, 0.8);
        var slope = -scene.Uniform(0.5, 3);
        double Velocity(double share) => scene.Speed * ((share < shock ? 1 : -1) + slope * (share - shock));
        var flow = $$"""
            equation = burgers, growth = [{{slope * scene.Speed / scene.Wavelength}}]
            left.velocity = {{Velocity(0)}}, right.velocity = {{Velocity(1)}}
            """;
        return Profile(scene, flow, "profile.u", Velocity);
    }

    /// <summary>
    /// Isentropic flow, which loses stagnation pressure in a normal shock. The scene gives the stagnation state.
    /// </summary>
    public static Trial Nozzle(int seed)
    {
        var scene = new Scene(seed, 1);
        var gamma = scene.Uniform(1.15, 1.67);
        var inlet = scene.Pick(scene.Uniform(0.6, 0.9), scene.Uniform(1.1, 1.3));
        var outlet = scene.Uniform(1.8, 2.6);
        var shock = scene.Uniform(0.5, 0.85);
        double Smooth(double share) => double.Lerp(inlet, outlet, share);
        double Cooling(double mach) => 1 + (gamma - 1) / 2 * mach * mach;
        double Area(double mach) => Math.Pow(Cooling(mach), (gamma + 1) / (2 * gamma - 2)) / mach;
        var square = Smooth(shock) * Smooth(shock);
        var recovery =
            Math.Pow((gamma + 1) * square / ((gamma - 1) * square + 2), gamma / (gamma - 1))
            * Math.Pow((gamma + 1) / (2 * gamma * square - gamma + 1), 1 / (gamma - 1));
        double Mach(double share) =>
            share < shock
                ? Smooth(share)
                : FindRoots.OfFunction(mach => Area(mach) - recovery * Area(Smooth(share)), 0.01, 1, 1e-10);
        var stagnationDensity = scene.LogUniform(0.01, 50);
        string State(double share)
        {
            var cooling = Cooling(Mach(share));
            var density = stagnationDensity * (share < shock ? 1 : recovery) * Math.Pow(cooling, -1 / (gamma - 1));
            var sound = scene.Speed / Math.Sqrt(cooling);
            return $"density = {density}, velocity = {Mach(share) * sound}, pressure = {density * sound * sound / gamma}";
        }

        var rows = Generate
            .LinearSpaced(81, 0, 1)
            .Select(share => $"{scene.Origin.X + share * scene.Wavelength},{Area(Smooth(share))}\n");
        var area = scene.Pick($"mach = [{inlet}, {outlet}]", "file = duct.csv");
        var flow = $"equation = nozzle, gamma = {gamma}, area.{area}\nleft {{ {State(0)} }}\nright {{ {State(1)} }}";
        return Profile(scene, flow, "profile.mach", Mach) with
        {
            Files = [("duct.csv", System.Text.Encoding.UTF8.GetBytes($"x,area\n{string.Concat(rows)}"))],
        };
    }

    /// <summary>A trial whose misfit is the relative L1 error of one channel along the duct.</summary>
    /// <param name="exact">That channel's value, by the share of the way along the duct.</param>
    private static Trial Profile(Scene scene, string flow, string channel, Func<double, double> exact)
    {
        var cells = scene.Whole(120, 300);
        var viscosity = scene.LogUniform(1, 4) * scene.Speed * scene.Wavelength / Math.Pow(cells, 1.5);
        var text = $$"""
            mesh.box { min = [{{scene.Origin.X}}], max = [{{scene.Origin.X + scene.Wavelength}}], elements = [{{cells}}] }
            flow { {{flow}}, viscosity = {{viscosity}} }
            """;
        double Misfit(Recording run)
        {
            var profile = Interpolate.Linear(run["profile.x"].Select(x => (x - scene.Origin.X) / scene.Wavelength), run[channel]);
            var shares = Generate.LinearSpaced(2001, 0, 1);
            var error = shares.Sum(share => Math.Abs(profile.Interpolate(share) - exact(share)));
            return error / shares.Sum(share => Math.Abs(exact(share)));
        }

        return new Trial(text, 0.03, Misfit);
    }
}
