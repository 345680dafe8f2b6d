using StreamSim.Cases;
using StreamSim.Cases.Inputs;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Cases;

/// <summary>What is a header and what is prose, and which of a header's cells are columns and units.</summary>
public sealed class TableHeaderTests
{
    private static readonly Column X = new("x", Measure.Length);
    private static readonly Column Z = new("z depth", Measure.Length);
    private static readonly Column Speed = new("vs", Measure.Speed, IsOptional: true);
    private static readonly Column Damping = new("damping", Measure.Ratio, IsOptional: true);

    private readonly Diagnostics diagnostics = new();

    private string Said => string.Join('\n', diagnostics.Items);

    [Theory]
    [InlineData("# levelled in May, giving x and z in metres\n10 2\n30 4")]
    [InlineData("# x and z of the line\n10,2\n30,4")]
    [InlineData("% x along the road, z upwards\n10,2\n30,4")]
    [InlineData("# x was taped, heights were levelled\n10,2\n30,4")]
    [InlineData("Profile that gives x and z for the road\n10 2\n30 4")]
    [InlineData("# z x as they were levelled\n2 10\n4 30")]
    [InlineData("# The columns are: z, x\n2 10\n4 30")]
    [InlineData("z x\n# x z were both levelled twice\n2 10\n4 30")]
    [InlineData("# both x and z are levelled\nz,x\n2,10\n4,30")]
    [InlineData("# it lists x (km) and z (cm)\n0.01 200\n0.03 400")]
    [InlineData("2\n10 2\n30 4")]
    [InlineData("2 points\n10 2\n30 4")]
    [InlineData("2\nz,x\n2,10\n4,30")]
    [InlineData("z x\n2\n2 10\n4 30")]
    [InlineData("z_err,x,z,x raw,x (old)\n9,10,2,9,9\n9,30,4,9,9")]
    [InlineData("x_km,x_ft,z_old,z_m,vs_err\n0.01,33,9,2,9\n0.03,98,9,4,9")]
    [InlineData("x in km,z (centimetres)\n0.01,200\n0.03,400")]
    [InlineData("x (mm);z (mm)\n10\u00A0000,0;2\u202F000\n30\u00A0000;4000")]
    [InlineData("x,z\nkm,m\n0.01,2\n0.03,4")]
    [InlineData("```csv\nx,z\n10,2\n30,4\nTotal,6\n```")]
    public void These_tables_say_the_same_and_get_no_warning(string text)
    {
        var table = Read(text);
        Assert.Equal([10, 30, 2, 4], [.. table.Values(X), .. table.Values(Z)]);
        Assert.False(table.Has(Speed));
        Assert.All(diagnostics.Items, item => Assert.Equal(Severity.Note, item.Severity));
    }

    [Theory]
    [InlineData("vs_km_s", 2000)]
    [InlineData("vs_kms", 2000)]
    [InlineData("vs (km/sec)", 2000)]
    [InlineData("VS_MPS", 2)]
    [InlineData("vs [feet per second]", 0.6096)]
    [InlineData("damping (%)", 0.02)]
    [InlineData("damping_pct", 0.02)]
    [InlineData("damping_min", 2)]
    public void A_unit_may_be_spelled_as_a_column_name_allows(string label, double expected)
    {
        var table = Read($"x,z,{label}\n1,1,2");
        Assert.Equal(expected, table.Values(table.Has(Speed) ? Speed : Damping)[0], 1e-12);
    }

    [Theory]
    [InlineData("x,z,z_raw\n1,2,3", Severity.Note, "these columns are not used: \"z_raw\"")]
    [InlineData("x,z,damping_raw\n1,2,3", Severity.Note, "is read as damping, unscaled")]
    [InlineData("1\n10 2", Severity.Note, "t.csv:1: 1 is taken as the number of rows")]
    [InlineData("# gives x and z in km\n10 2", Severity.Warning, "speaks of km, but x and z are read in SI units")]
    [InlineData("# units: feet\nx,z\n10,2", Severity.Warning, "as in \"x (ft)\"")]
    [InlineData("x,z in km\n10,2", Severity.Warning, "but x is read in SI units")]
    [InlineData("# a list of z and x for the road\n10 2", Severity.Warning, "names them in another order")]
    [InlineData("x,z\n10,-9999", Severity.Warning, "often marks a missing value")]
    public void What_is_skipped_or_doubtful_is_said(string text, Severity severity, string message)
    {
        Read(text).Values(Z);
        Assert.Contains(diagnostics.Items, item => item.Severity == severity && $"{item}".Contains(message));
    }

    [Fact]
    public void Prose_can_say_that_the_vertical_is_a_depth()
    {
        Assert.True(Read("# these give x and depth for each hole\n10 2").Calls(Z, "depth"));
        Assert.Contains("read as x, depth", Said);
    }

    [Theory]
    [InlineData("x_miles,z\n1,2", "\"miles\" is not a unit of a length")]
    [InlineData("x,z,vs (knots)\n1,2,3", "\"knots\" is not a unit of a speed")]
    [InlineData("x_old,x_new,z\n1,2,3", "two columns for x")]
    [InlineData("3\n10 2\n30 4", "nor is it the number of rows, which is 2")]
    [InlineData("10\n30", "no row has more than one number")]
    public void What_cannot_be_told_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void Prose_is_not_the_header_of_columns_that_users_name()
    {
        Column[] columns = [new("f", null) { IsLiteral = true }, new("at", null) { IsLiteral = true }];
        var table = Read("# values of f and at for May\nat;f\n[1, 2];[3]\n[4, 5];6 Hz", columns);
        var settings = table.Rows.SelectMany(row => columns.Select(column => table.Setting(row, column)));
        Assert.Equal(["[3]", "[1, 2]", "6 Hz", "[4, 5]"], settings);
    }

    [Fact]
    public void A_row_needs_only_the_numbers_that_its_table_does()
    {
        Column[] columns = [new("from", null), new("to", null), X with { IsOptional = true }];
        Assert.Equal([5, 7], Read("Duct 3\nfrom to x\na b 5\nb c 7", columns).Values(columns[2]));
    }

    private Table Read(string text, params Column[] columns)
    {
        var file = new InputFile("t.csv", "t.csv", new FileContents(Samples.File("t.csv", text).Contents));
        return new Table(new TableFile(file, []), diagnostics, columns.Length > 0 ? columns : [X, Z, Speed, Damping]);
    }
}
