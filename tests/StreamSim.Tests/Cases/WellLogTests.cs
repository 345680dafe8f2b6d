using StreamSim.Cases;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Cases;

/// <summary>Tables with blank cells, and tables whose units the case gives.</summary>
public sealed class WellLogTests
{
    private const string Logged = Samples.Block + "materials.rock { vp = null, vs = null, density = null, table = log.csv }\n";

    [Theory]
    [InlineData("depth,vp,vs,rho\n0,3000,,2000\n100,,1000,\n400,4000,1600,2400\n500,4000,,\n")]
    [InlineData("depth\tvp\tvs\trho\n0\t3000\t\t2000\n100\t\t1000\t\n400\t4000\t1600\t2400\n500\t4000\n")]
    [InlineData("depth vp vs rho\n0 3000 NaN 2000\n100 -999.25 1000 nan\n400 4000 1600 2400\n500 4000 -9999 NA\n")]
    [InlineData("depth;vp (km/s);vs;rho\n0;3,0;#N/A;2000\n50;;;\n100;-999,25;1000;\n400;4,0;1600;2400\n")]
    public void Each_property_of_a_log_is_interpolated_over_the_rows_that_have_it(string log)
    {
        var file = Samples.File("log.csv", log);
        Assert.Equal((3500, 1200, 2200), RockAt(200, Logged, file));
        Assert.Equal((3125, 1000, 2050), RockAt(50, Logged, file));
        Assert.Contains("log.csv:2: vs: blank in 2 of 4 rows", Samples.Messages(Severity.Note, Logged, file));
    }

    [Fact]
    public void A_column_with_no_values_leaves_its_property_to_the_case() =>
        Assert.Equal(
            (3500, 1200, 1900),
            RockAt(
                250,
                Logged + "materials.rock.density = 1900",
                Samples.File("log.csv", "depth,vp,vs,rho\n0,3000,1200,\n500,4000,1200,")
            )
        );

    [Fact]
    public void Spaces_cannot_show_which_cell_is_blank() =>
        Assert.Contains(
            "log.csv:3: materials.rock.table: this row has 3 of the 4 cells",
            Samples.Errors(Logged, Samples.File("log.csv", "depth vp vs rho\n0 3000 1500 2000\n500 4000 2400"))
        );

    [Theory]
    [InlineData("table { file = log.csv, units { depth = km, vp = km/s, rho = g/cc } }")]
    [InlineData("units { depth = km, VP = km/s, vs = m/s, density = g/cm3 }")]
    public void The_case_may_give_a_logs_units(string keys) =>
        Assert.Equal(
            (3500, 1200, 2200),
            RockAt(
                250,
                Logged + $"materials.rock {{ {keys} }}",
                Samples.File("log.csv", "depth,vp,vs (m/s),rho\n0,3,1000,2\n0.5,4,1400,2.4")
            )
        );

    [Fact]
    public void Units_go_beside_the_file_of_any_table()
    {
        var experiment = Recording
            .Load(
                Samples.Tank
                    + """
                    receivers = null
                    receivers.all { file = r.csv, units { x = km, z = cm } }
                    sources.shot.wavelet { type = file, frequency = null, file = w.csv, units { time = ms, value = kPa } }
                    """,
                Samples.File("r.csv", "0.25 4000"),
                Samples.File("w.csv", "0,0\n100,2\n200,0")
            )
            .Experiment;
        Assert.Equal(new Vec(250, 40), experiment.Receivers[0].Position);
        Assert.Equal(2000, experiment.Sources[0].Wavelet.At(0.1), 1e-9);
    }

    [Theory]
    [InlineData("vp = km", "units.vp: \"km\" is a unit of a length")]
    [InlineData("vs = km/s", "units.vs: is km/s here, but m/s in the table's header")]
    [InlineData("dept = km", "did you mean \"depth\"?")]
    public void A_unit_that_cannot_be_meant_is_refused(string unit, string cause) =>
        Assert.Contains(
            cause,
            Samples.Errors(
                Logged + $"materials.rock.units {{ {unit} }}",
                Samples.File("log.csv", "depth,vp,vs (m/s),rho\n0,3000,1000,2000")
            )
        );

    private static (double Vp, double Vs, double Density) RockAt(double depth, string text, (string, byte[]) file)
    {
        var rock = (IsotropicSolid)Recording.Load(text, file).Model.Materials[0].At(new Vec(0, 0, 500 - depth));
        return (Math.Round(rock.Vp, 6), Math.Round(rock.Vs, 6), Math.Round(rock.Density, 6));
    }
}
