using System.Runtime.InteropServices;
using System.Xml;
using System.Xml.Linq;
using StreamSim.Store.Snapshots;

namespace StreamSim.Store.Exports;

/// <summary>
/// Snapshots or mode shapes as VTK XML unstructured grids, and a collection file that gives ParaView their times or numbers. A
/// 2D model lies in y = 0.
/// </summary>
public static class VtkExport
{
    /// <summary>A line, a quadrilateral and a hexahedron.</summary>
    private static readonly byte[] CellTypes = [3, 9, 12];

    /// <param name="name">Of the collection, NAME.pvd, and the start of each grid's.</param>
    public static async Task WriteAsync(SnapshotReader snapshots, double? from, double? to, string folder, string name)
    {
        var frames = snapshots
            .Series.Frames.Index()
            .Where(pair => !(pair.Item.Time < from) && !(pair.Item.Time > to))
            .Select(pair => (Frame: pair.Item, File: $"{name}-{pair.Index + snapshots.Series.Frames[0].Step:D4}.vtu"))
            .ToList();
        if (frames.Count == 0)
        {
            throw new StoreRequestException(
                $"no snapshot lies between those times; the run has 0 to {snapshots.Series.Frames[^1].Time:G9} s"
            );
        }

        foreach (var (frame, file) in frames)
        {
            WriteGrid(Path.Combine(folder, file), snapshots, await snapshots.ReadAsync(frame));
        }

        new XElement(
            "VTKFile",
            new XAttribute("type", "Collection"),
            new XAttribute("version", "1.0"),
            new XElement(
                "Collection",
                frames.Select(pair => new XElement(
                    "DataSet",
                    new XAttribute("timestep", pair.Frame.Time),
                    new XAttribute("file", pair.File)
                ))
            )
        ).Save(Path.Combine(folder, $"{name}.pvd"));
    }

    private static void WriteGrid(string path, SnapshotReader snapshots, float[][] values)
    {
        var (axes, fields, points) = (snapshots.Coordinates, snapshots.Series.Fields.ToList(), snapshots.Materials.Length);
        var (cells, each) = (snapshots.Cells().Count(), Enumerable.Range(0, points));

        // VTK goes round each face, where the snapshots' cells go row by row.
        int[] order = [.. ((int[])[0, 1, 3, 2, 4, 5, 7, 6]).Take(1 << snapshots.CellDimension)];
        var (symbol, letters) = (fields[^1][0], snapshots.Axes);
        double[]?[] coordinates = [.. "xyz".Select(letter => axes.ElementAtOrDefault(letters.IndexOf(letter)))];
        using var xml = XmlWriter.Create(
            path,
            new XmlWriterSettings { Indent = true, Encoding = new System.Text.UTF8Encoding(false) }
        );
        Open(
            xml,
            "VTKFile",
            ("type", "UnstructuredGrid"),
            ("version", "1.0"),
            ("byte_order", "LittleEndian"),
            ("header_type", "UInt64")
        );
        Open(xml, "UnstructuredGrid");
        Open(xml, "Piece", ("NumberOfPoints", $"{points}"), ("NumberOfCells", $"{cells}"));
        Open(xml, "Points");
        Write(xml, "points", "Float64", 3, points, each.SelectMany(i => coordinates.Select(axis => axis?[i] ?? 0)));
        Next(xml, "Cells");
        Write(
            xml,
            "connectivity",
            "Int32",
            1,
            (long)cells * order.Length,
            snapshots.Cells().SelectMany(cell => order.Select(corner => cell[corner]))
        );
        Write(xml, "offsets", "Int64", 1, cells, Enumerable.Range(1, cells).Select(cell => (long)cell * order.Length));
        Write(xml, "types", "UInt8", 1, cells, Enumerable.Repeat(CellTypes[snapshots.CellDimension - 1], cells));
        Next(xml, "CellData");
        Write(xml, "material", "Int32", 1, cells, snapshots.Cells().Select(cell => (int)snapshots.Materials[cell[0]]));
        Next(xml, "PointData");
        foreach (var part in (string[])["", "_im"])
        {
            int[] motion = [.. "xyz".Select(letter => fields.IndexOf($"{symbol}{letter}{part}"))];
            if (fields.Contains($"p{part}"))
            {
                Write(xml, $"pressure{part}", "Float32", 1, points, values[fields.IndexOf($"p{part}")]);
            }

            if (motion.Max() >= 0)
            {
                Write(
                    xml,
                    (symbol == 'v' ? "velocity" : "displacement") + part,
                    "Float32",
                    3,
                    points,
                    each.SelectMany(i => motion.Select(field => field < 0 ? 0 : values[field][i]))
                );
            }
        }

        xml.WriteEndDocument();
    }

    private static void Open(XmlWriter xml, string element, params (string Name, string Value)[] attributes)
    {
        xml.WriteStartElement(element);
        Array.ForEach(attributes, attribute => xml.WriteAttributeString(attribute.Name, attribute.Value));
    }

    private static void Next(XmlWriter xml, string element)
    {
        xml.WriteEndElement();
        Open(xml, element);
    }

    /// <summary>An inline array is its length in bytes and then the bytes, in one run of base 64.</summary>
    private static void Write<T>(XmlWriter xml, string name, string type, int components, long tuples, IEnumerable<T> values)
        where T : unmanaged
    {
        Open(
            xml,
            "DataArray",
            [
                ("type", type),
                ("Name", name),
                ("format", "binary"),
                .. components > 1 ? [("NumberOfComponents", $"{components}")] : Array.Empty<(string, string)>(),
            ]
        );
        xml.WriteBase64(BitConverter.GetBytes(tuples * components * Marshal.SizeOf<T>()), 0, 8);
        foreach (var bytes in values.Chunk(1 << 13).Select(chunk => MemoryMarshal.AsBytes(chunk.AsSpan()).ToArray()))
        {
            xml.WriteBase64(bytes, 0, bytes.Length);
        }

        xml.WriteEndElement();
    }
}
