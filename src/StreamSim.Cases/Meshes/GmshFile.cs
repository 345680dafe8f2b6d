using System.Runtime.InteropServices;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes.Cells;

namespace StreamSim.Cases.Meshes;

/// <summary>The contents of a Gmsh MSH file of version 2.2, 4.0 or 4.1, text or binary.</summary>
internal sealed class GmshFile
{
    private readonly GmshScanner input;
    private readonly Dictionary<long, int> nodeIndex = [];
    private readonly Dictionary<int, CellType?> types = [];
    private readonly Dictionary<(int Dimension, int Number), string> names = [];
    private readonly Dictionary<(int Dimension, int Entity), int> entityTags = [];
    private readonly OrderedDictionary<string, int[]> groupSets = new() { [""] = [] };
    private readonly List<string> skipped = [];
    private double version;

    public GmshFile(InputFile file)
    {
        input = new GmshScanner(file);
        for (var section = input.Line(); section.Length > 0; section = input.Line())
        {
            if (section[0] != '$' || (version == 0 && section is not ("$MeshFormat" or "$Comments")))
            {
                throw input.Fault(
                    version == 0
                        ? "this is not a Gmsh mesh, which starts with $MeshFormat"
                        : $"expected a section such as $Nodes, not {Spelling.Quote(section)}"
                );
            }

            var end = $"$End{section[1..]}";
            Action read = section switch
            {
                "$MeshFormat" => ReadFormat,
                "$PhysicalNames" => ReadNames,
                "$Entities" => ReadEntities,
                "$Nodes" => version < 4 ? ReadNodes2 : ReadNodes4,
                "$Elements" => version < 4 ? ReadElements2 : ReadElements4,
                "$PartitionedEntities" or "$ParametricNodes" => throw input.Fault(
                    "save the mesh again without partitions and parametric coordinates"
                ),
                _ => () => Skip(section, end),
            };
            read();
            if (input.Line() is var last && last != end)
            {
                throw input.Fault(
                    last.Length == 0 ? "the file is cut short" : $"expected {end}, not {Spelling.Quote(last)}; is a count wrong?"
                );
            }
        }
    }

    public List<Vec> Nodes { get; } = [];

    /// <summary>The number that the file gives each of them.</summary>
    public IReadOnlyList<long> NodeIds => [.. nodeIndex.OrderBy(pair => pair.Value).Select(pair => pair.Key)];

    /// <summary>Of every dimension. A cell's tag stands for its set of physical groups, and is zero if it has none.</summary>
    public List<Cell> Cells { get; } = [];

    public int TagCount => groupSets.Count;

    /// <summary>The one that a section's <c>file</c> names; null after an error.</summary>
    public static GmshFile? Read(Section section) => section.File("file", Limits.DataBytes, file =>
        {
            var gmsh = file.Contents.Once("gmsh", () => new GmshFile(file));
            gmsh.ReportLosses(section, needsGroups: false);
            return gmsh;
        });

    /// <summary>Reports physical groups that hold no cells, and sections of the file that have no effect.</summary>
    /// <param name="needsGroups">Whether the case cannot be set up without the groups.</param>
    public void ReportLosses(Section section, bool needsGroups)
    {
        if (names.Count > 0 && Cells.TrueForAll(cell => cell.Tag == 0))
        {
            var cause =
                version < 4
                    ? "which is what MSH 2.2 saved with Mesh.SaveAll (-save_all) gives; save it without that, or as 4.1"
                    : "since no entity in its $Entities section belongs to one; save it again from Gmsh";
            section.Report(
                needsGroups ? Severity.Error : Severity.Warning,
                "file",
                $"the file names physical groups ({Wording.List([.. names.Values])}), but no cell is in any, {cause}"
            );
        }

        if (skipped.Count > 0)
        {
            var message = $"these sections of the file are not used: {Wording.List([.. skipped.Distinct()])}";
            section.Report(Severity.Note, "file", message);
        }
    }

    /// <summary>The highest of its cells'.</summary>
    public int Dimension => Cells.Select(cell => cell.Type.Dimension).DefaultIfEmpty().Max();

    /// <summary>Those of the cells that have that dimension.</summary>
    public IEnumerable<int> BodyNodes =>
        Dimension is var top ? Cells.Where(cell => cell.Type.Dimension == top).SelectMany(cell => cell.Nodes) : [];

    /// <summary>Of the box round them.</summary>
    public Vec BodySize => BodyNodes.Aggregate(Box.Empty, (box, node) => box.Including(Nodes[node])).Size;

    /// <summary>The names, and then the numbers, of the physical groups that a tag stands for.</summary>
    public string[] LabelsOf(int dimension, int tag) =>
        [
            .. groupSets
                .GetAt(tag)
                .Value.Select(number => names.GetValueOrDefault((dimension, number)))
                .OfType<string>()
                .Concat(groupSets.GetAt(tag).Value.Select(number => $"{number}")),
        ];

    private int TagOf(IEnumerable<int> groups)
    {
        int[] numbers =
        [
            .. groups.Select(number => number < 0 ? unchecked(-number) : number).Where(number => number != 0).Distinct().Order(),
        ];
        groupSets.TryAdd(string.Join(' ', numbers), numbers, out var index);
        return index;
    }

    private void Skip(string section, string end)
    {
        input.SkipTo(end);
        if (section != "$Comments")
        {
            skipped.Add(section);
        }
    }

    private void ReadFormat()
    {
        var words = input.Line().Split(' ', '\t').Where(word => word.Length > 0).ToArray();
        if (
            words is not [_, "0" or "1", "4" or "8"]
            || !Numbers.TryParse(words[0], out version)
            || version is not (>= 2 and < 3 or 4 or 4.1)
        )
        {
            throw input.Fault($"the format {Spelling.Quote(string.Join(' ', words))} is not MSH 2.2, 4.0 or 4.1");
        }

        (input.IsBinary, input.SizeBytes) = (words[1] == "1", int.Parse(words[2]));
        input.IsBigEndian = input.IsBinary && input.Int() != 1;
    }

    /// <summary>These counts are text even in a binary file.</summary>
    private int TextCount(string things) =>
        input.Line() is var line && long.TryParse(line, out var count)
            ? input.Count(count, things)
            : throw input.Fault($"expected the number of {things}, not {Spelling.Quote(line)}");

    private void ReadNames()
    {
        for (var left = TextCount("names"); left > 0; left--)
        {
            var words = input.Line().Split([' ', '\t'], 3, StringSplitOptions.RemoveEmptyEntries);
            var key =
                words.Length == 3 && int.TryParse(words[0], out var dimension) && int.TryParse(words[1], out var number)
                    ? (dimension, number)
                    : throw input.Fault("expected a dimension, a number and a name");
            names[key] = words[2].Trim().Trim('"');
        }
    }

    private void ReadEntities()
    {
        int[] counts = [.. Enumerable.Range(0, 4).Select(_ => input.Count(input.Size(), "entities"))];
        int[] List() => [.. Enumerable.Range(0, input.Count(input.Size(), "tags")).Select(_ => input.Int())];
        foreach (var dimension in counts.SelectMany((count, dimension) => Enumerable.Repeat(dimension, count)))
        {
            var entity = input.Int();
            SkipReals(dimension == 0 && version > 4 ? 3 : 6);
            entityTags[(dimension, entity)] = TagOf(List());
            if (dimension > 0)
            {
                // The entities that bound it.
                List();
            }
        }
    }

    private void ReadNodes2()
    {
        for (var left = TextCount("nodes"); left > 0; left--)
        {
            AddNode(Id());
        }
    }

    private void ReadNodes4() => ReadBlocks("nodes", (dimension, _, parametric, count) =>
        {
            var ids = version > 4 ? Enumerable.Range(0, count).Select(_ => Id()).ToList() : null;
            for (var node = 0; node < count; node++)
            {
                AddNode(ids?[node] ?? Id());
                SkipReals(parametric == 0 ? 0 : dimension);
            }
        });

    private void ReadElements2()
    {
        var (tags, seen) = (new Dictionary<int, int>(), new Dictionary<string, int>());
        for (int left = TextCount("elements"), inBlock = 0, type = 0, tagCount = 0; left > 0; left--, inBlock--)
        {
            (type, inBlock, tagCount) =
                input.IsBinary && inBlock <= 0 ? (input.Int(), input.Int(), input.Int()) : (type, inBlock, tagCount);
            var id = Id();
            (type, tagCount) = input.IsBinary ? (type, tagCount) : (input.Int(), input.Int());
            var group = Enumerable.Range(0, input.Count(tagCount, "tags")).Select(_ => input.Int()).ToList().FirstOrDefault();
            var cell = ReadCell(id, type, tags.TryGetValue(group, out var known) ? known : tags[group] = TagOf([group]));

            // This version writes a cell once for each physical group that it is in.
            ref var earlier = ref CollectionsMarshal.GetValueRefOrAddDefault(
                seen,
                string.Join(' ', cell.Nodes.Take(cell.Type.CornerCount).Order()),
                out var isRepeat
            );
            if (isRepeat)
            {
                Cells[earlier] = Cells[earlier] with { Tag = TagOf(groupSets.GetAt(Cells[earlier].Tag).Value.Append(group)) };
            }
            else
            {
                earlier = Cells.Count;
                Cells.Add(cell);
            }
        }
    }

    private void ReadElements4() => ReadBlocks("elements", (dimension, entity, type, count) =>
        {
            for (var cell = 0; cell < count; cell++)
            {
                Cells.Add(ReadCell(Id(), type, entityTags.GetValueOrDefault((dimension, entity))));
            }
        });

    /// <param name="read">Takes a block's dimension, entity, kind and count.</param>
    private void ReadBlocks(string things, Action<int, int, int, int> read)
    {
        var (blocks, total) = (input.Count(input.Size(), "blocks"), input.Count(input.Size(), things));
        for (var unused = 0; version > 4 && unused < 2; unused++)
        {
            // The least and greatest id.
            input.Size();
        }

        for (; blocks > 0; blocks--)
        {
            var (first, second, kind, count) = (input.Int(), input.Int(), input.Int(), input.Count(input.Size(), things));
            read(version > 4 ? first : second, version > 4 ? second : first, kind, count);
            total -= count;
        }

        if (total != 0)
        {
            throw input.Fault($"the blocks do not add up to the stated number of {things}");
        }
    }

    private long Id() => version > 4 ? input.Size() : input.Int();

    private void SkipReals(int count)
    {
        for (; count > 0; count--)
        {
            input.Real();
        }
    }

    private void AddNode(long id) =>
        Nodes.Add(
            nodeIndex.TryAdd(id, Nodes.Count)
                ? new Vec(input.Real(), input.Real(), input.Real())
                : throw input.Fault($"node {id} is defined twice")
        );

    private Cell ReadCell(long id, int number, int tag)
    {
        var type = (CollectionsMarshal.GetValueRefOrAddDefault(types, number, out _) ??= CellType.FromGmsh(number))
            ?? throw input.Fault(
                number is 7 or 14 or 19
                    ? $"element {id} is a pyramid, which cannot be split into hexahedra; mesh with tetrahedra, prisms or hexahedra"
                    : $"element {id} is of Gmsh type {number}, which is not a cell of first or second order"
            );
        var nodes = new int[type.NodeCount];
        for (var i = 0; i < nodes.Length; i++)
        {
            nodes[i] =
                Id() is var node && nodeIndex.TryGetValue(node, out var index)
                    ? index
                    : throw input.Fault($"element {id} uses node {node}, which is not defined");
        }

        return new Cell(id, type, nodes, tag);
    }
}
