using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Recurrences;
using StreamSim.Numerics.Structures;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Structures;

/// <summary>A <c>structure</c> from another program: its matrices or its modes, on the nodes of the mesh file.</summary>
internal sealed class ImportedStructure
{
    private static readonly Column Frequency = new("frequency freq f hz", Measure.Frequency) { IsEnough = true };
    private static readonly Column Damping = new("damping zeta ratio", Measure.Ratio, IsOptional: true);
    private static readonly Column Mass = new("mass", Measure.Ratio, IsOptional: true);
    private static readonly Column Node = new("node grid id", Measure.Ratio) { IsEnough = true };
    private static readonly Column Component = new("component dof direction", null);

    private readonly Section section;
    private readonly MatrixMarket? shapes;
    private readonly MatrixMarket?[] matrices = [];
    private readonly List<(double Hertz, double Damping, double Mass)>? modes;
    private readonly List<(long Node, int Component)>? unknowns;

    public ImportedStructure(Section section, bool isModal)
    {
        this.section = section;
        unknowns = section.Has("dofs") ? section.File("dofs", Limits.TableBytes, ReadUnknowns) : null;
        if (isModal)
        {
            shapes = section.File("shapes", Limits.DataBytes, MatrixMarket.Read);
            modes = section.Table("frequencies", ReadModes);
            return;
        }

        matrices =
        [
            section.File("mass", Limits.DataBytes, MatrixMarket.Read),
            section.File("stiffness", Limits.DataBytes, MatrixMarket.Read),
            section.Has("damping") ? section.File("damping", Limits.DataBytes, MatrixMarket.Read) : null,
        ];
    }

    /// <summary>Null after an error.</summary>
    /// <param name="nodeIds">Of the surface's vertices.</param>
    public SurfaceStructure? On(SurfaceMesh surface, IReadOnlyList<long> nodeIds) =>
        section.Diagnostics.Attempt(() =>
        {
            var structure = shapes is null ? FromMatrices() : FromModes();
            var (key, count) = shapes is null ? ("mass", structure.Size) : ("shapes", shapes.Rows);
            var perNode = count == 6L * nodeIds.Count ? 6 : 3;
            var listed = unknowns
                ?? [.. nodeIds.Order().SelectMany(_ => Enumerable.Range(0, perNode), (node, component) => (node, component))];
            if (listed.Count != count)
            {
                section.Error(
                    key,
                    unknowns is null
                        ? $"it has {count:N0} rows, which is neither 3 nor 6 for each of the mesh's {nodeIds.Count:N0} nodes; list each row's node and component in structure.dofs"
                        : $"it has {count:N0} rows, and structure.dofs lists {listed.Count:N0}"
                );
                return null;
            }

            var byNode = listed
                .Index()
                .Where(pair => pair.Item.Component < 3)
                .ToLookup(pair => pair.Item.Node, pair => (Row: pair.Index, Motion: Vec.Unit(pair.Item.Component)));
            var wet = surface.Faces.SelectMany(face => face).Distinct().ToList();
            if (wet.Count(vertex => !byNode.Contains(nodeIds[vertex])) is > 0 and var still)
            {
                section.Report(
                    still == wet.Count ? Severity.Error : Severity.Note,
                    "dofs",
                    $"{still:N0} of the surface's {wet.Count:N0} nodes have no translation in it, and so are held still"
                );
            }

            var byRow = shapes?.Entries.ToLookup(entry => entry.Row);
            return new SurfaceStructure(
                structure,
                (vertex, _) =>
                    byRow is null
                        ? byNode[nodeIds[vertex]]
                        : byNode[nodeIds[vertex]]
                            .SelectMany(own => byRow[own.Row].Select(entry => (entry.Column, entry.Value * own.Motion))),
                modes is null
                    ? $"{count:N0} unknowns, by its matrices"
                    : $"{modes.Count:N0} modes, from {modes.Min(mode => mode.Hertz):G4} to {modes.Max(mode => mode.Hertz):G4} Hz"
            );
        });

    private Structure FromMatrices()
    {
        var structure = new Structure();
        var size = structure.Grow(matrices[0]!.Rows) + structure.Size;
        foreach (
            var (matrix, key, entries) in matrices.Zip(
                ["mass", "stiffness", "damping"],
                [structure.Mass, structure.Stiffness, structure.Damping]
            )
        )
        {
            if (matrix is not null && (matrix.Rows != size || matrix.Columns != size))
            {
                section.Error(
                    key,
                    $"it is {matrix.Rows:N0} by {matrix.Columns:N0}, and must be square with the {size:N0} rows of the mass"
                );
            }
            else if (matrix is not null)
            {
                CheckSymmetry(key, matrix);
                entries.AddRange(matrix.Entries);
            }
        }

        return structure;
    }

    private void CheckSymmetry(string key, MatrixMarket matrix)
    {
        var sums = new SparseOperator(matrix.Rows, matrix.Columns, matrix.Entries).Entries.ToDictionary(
            entry => (entry.Row, entry.Column),
            entry => entry.Value
        );
        double At(int row, int column) => sums.GetValueOrDefault((row, column));
        foreach (var ((row, column), value) in sums)
        {
            if (
                row == column
                    ? value < 0
                    : Math.Abs(value - At(column, row))
                        > 1e-5 * Math.Max(Math.Abs(value), Math.Sqrt(Math.Abs(At(row, row) * At(column, column))))
            )
            {
                section.Error(
                    key,
                    row == column
                        ? $"its diagonal is negative in row {row + 1}"
                        : $"it is not symmetric: entry ({row + 1}, {column + 1}) is {value:G6}, and ({column + 1}, {row + 1}) is {At(column, row):G6}. If the file holds one triangle, its first line must end in symmetric"
                );
                return;
            }
        }
    }

    private Structure FromModes()
    {
        var structure = new Structure();
        if (shapes!.Columns != modes!.Count)
        {
            section.Error(
                "shapes",
                $"it has {shapes.Columns:N0} columns, one for each mode, and structure.frequencies has {modes.Count:N0} rows"
            );
        }

        foreach (var (hertz, damping, mass) in modes)
        {
            var (index, omega) = (structure.Grow(1), 2 * Math.PI * hertz);
            structure.Mass.Add((index, index, mass));
            structure.Damping.Add((index, index, 2 * damping * omega * mass));
            structure.Stiffness.Add((index, index, omega * omega * mass));
        }

        return structure;
    }

    private List<(double Hertz, double Damping, double Mass)> ReadModes(TableFile file)
    {
        var table = new Table(file, section.Diagnostics, Frequency, Damping, Mass);
        if (!table.HasHeader && table.Has(Damping))
        {
            throw new InputException(
                table.OriginOf(table.Rows[0]),
                "the first of these numbers could be a mode's number or its frequency; add a header"
            );
        }

        double[] Read(Column column, double otherwise, Func<double, double, bool> holds, string demand)
        {
            var values = table.Has(column) ? table.Values(column) : [.. table.Rows.Select(_ => otherwise)];
            var largest = values.Max();
            foreach (
                var (row, value) in table
                    .Rows.Zip(values)
                    .Where(pair => !double.IsNaN(pair.Second) && !holds(pair.Second, largest))
            )
            {
                table.Error(row, column.Name, $"must {demand}, not {value}");
            }

            return values;
        }

        // An eigensolver gives a rigid mode's frequency as rounding of either sign.
        var frequencies = Read(Frequency, 0, (hertz, largest) => hertz >= -1e-4 * largest, "not be negative");
        return
        [
            .. frequencies.Zip(
                Read(Damping, 0, (ratio, _) => ratio >= 0, "not be negative"),
                Read(Mass, 1, (mass, _) => mass > 0, "be above zero")
            ),
        ];
    }

    private List<(long Node, int Component)> ReadUnknowns(InputFile file)
    {
        string[] names = ["1 x ux", "2 y uy", "3 z uz", "4 rx rotx", "5 ry roty", "6 rz rotz"];
        var table = new Table(new TableFile(file, Units: []), section.Diagnostics, Node, Component);
        var seen = new OrderedDictionary<(long, int), bool>();
        foreach (var row in table.Rows)
        {
            var (node, word) = (table.Number(row, Node), table.Setting(row, Component));
            word = Numbers.TryParse(word, out var number) ? $"{number}" : word.ToLowerInvariant();
            var component = Array.FindIndex(names, known => known.Split(' ').Contains(word));
            var fault =
                component < 0 ? $"the component {Spelling.Quote(word)} is not one of 1 to 6, x, y, z, rx, ry and rz"
                : double.IsNaN(node) ? null
                : !double.IsInteger(node) ? $"a node's number is whole, not {node}"
                : !seen.TryAdd(((long)node, component), true) ? $"component {word} of node {node} is listed twice"
                : null;
            if (fault is not null)
            {
                table.Error(row, "", fault);
            }
        }

        return [.. seen.Keys];
    }
}
