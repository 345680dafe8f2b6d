using StreamSim.Numerics.Geometry;

namespace StreamSim.Validation.Prediction;

/// <summary>The kinds of model on which the predicted misfit is calibrated.</summary>
public static class ModelFamilies
{
    public static IReadOnlyList<(string Name, Action<RandomModel> Write)> All { get; } =
    [
        ("open water", model => OpenWater(model, "pml")),
        ("water with absorbing sides", model => OpenWater(model, "absorbing")),
        ("water, sized by accuracy", SizedByAccuracy),
        ("rigid room", model => Room(model, "default = rigid")),
        ("room with impedance walls", model => Room(model, $"default {{ type = impedance, impedance = {model.Speed(8000)} }}")),
        ("room in 3D", RoomIn3D),
        ("L-shaped room", LShapedRoom),
        ("fluid on distorted quadrilaterals", model => Unstructured(model, hasTriangles: false)),
        ("fluid on split triangles", model => Unstructured(model, hasTriangles: true)),
        ("discontinuous Galerkin", Galerkin),
        ("force in a solid", model => FullSpace(model, $"type = force, direction = [{model.Between(-1, 1)}, 1]")),
        ("explosion in a solid", model => FullSpace(model, "type = moment, tensor { xx = 1, zz = 1 }")),
        ("Lamb's problem", Lamb),
        ("earthquake under a soft layer", model => Layered(model, hasLosses: false)),
        ("earthquake under a lossy layer", model => Layered(model, hasLosses: true)),
        ("earthquake in 3D", EarthquakeIn3D),
        ("SH waves under hills", Hills),
        ("sea over rock", Sea),
        ("transducer on a free block", Transducer),
        ("table with a jump, followed", model => TableWithJump(model, isFitted: true)),
        ("table with a jump inside elements", model => TableWithJump(model, isFitted: false)),
        ("gridded fluid with a sharp lens", GriddedLens),
        ("plane wave in a soil column", Column),
        ("initial pressure in a tank", Tank),
    ];

    private static void Shot(RandomModel model, params double[] position) =>
        model.Add($"sources.s {{ type = monopole, position = {model.Point(position)}, {model.Ricker} }}");

    private static void OpenWater(RandomModel model, string sides)
    {
        model.Box(9, 6);
        model.Add($"materials.water {{ {model.Fluid()} }}\nboundaries.default = {sides}");
        Shot(model, model.Between(1, 2), model.Between(1, 5));
        model.Receiver("pressure", model.Between(6, 8), model.Between(1, 5));
        model.Receiver(model.OneOf("pressure", "velocity"), model.Between(3.5, 6), model.Between(1, 5));
        model.End(model.Between(11, 18));
    }

    private static void SizedByAccuracy(RandomModel model)
    {
        OpenWater(model, "absorbing");
        model.Add($"mesh.box.elements = null\naccuracy = {model.OneOf(0.01, 0.03, 0.1)}");
    }

    private static void Room(RandomModel model, string sides)
    {
        model.Box(model.Between(4, 6), 3.3);
        model.Add($"materials.air {{ {model.Fluid()} }}\nboundaries {{ {sides} }}");
        Shot(model, model.Between(0.3, 1.5), model.Between(0.3, 3));
        model.Receiver("pressure", model.Between(2.8, 3.9), model.Between(0.3, 3));
        model.End(model.Between(15, 50));
    }

    private static void RoomIn3D(RandomModel model)
    {
        model.Box(3, 2.2, 1.8);
        model.Add($"materials.air {{ {model.Fluid()} }}\nboundaries.default = rigid");
        Shot(model, model.Between(0.2, 0.8), model.Between(0.2, 2), model.Between(0.2, 1.6));
        model.Receiver("pressure", model.Between(2.2, 2.9), model.Between(0.2, 2), model.Between(0.2, 1.6));
        model.End(model.Between(8, 14));
    }

    private static void LShapedRoom(RandomModel model)
    {
        model.MeshFile(5, 5, jitter: 0, hasTriangles: false, centre => centre.X < 2.8 || centre.Y < 2.8);
        model.Add($"materials.air {{ {model.Fluid()} }}\nboundaries.default = rigid");
        Shot(model, model.Between(3.5, 4.7), model.Between(0.3, 2));
        model.Receiver("pressure", model.Between(0.3, 2), model.Between(1, 4.7));
        model.End(model.Between(12, 25));
    }

    private static void Unstructured(RandomModel model, bool hasTriangles)
    {
        model.MeshFile(7, 4, jitter: 0.2, hasTriangles, _ => true);
        model.Add($"materials.water {{ {model.Fluid()} }}\nboundaries {{ default = absorbing, zmax = free }}");
        Shot(model, model.Between(1, 2), model.Between(1, 3));
        model.Receiver("pressure", model.Between(4, 6), model.Between(1, 3));
        model.End(10);
    }

    private static void Galerkin(RandomModel model)
    {
        model.Box(3.5, 2);
        model.Add($"materials.water {{ {model.Fluid()} }}\nboundaries.default = absorbing\nmethod = dg\ntime.scheme = rk4");
        Shot(model, model.Between(0.5, 1), model.Between(0.5, 1.5));
        model.Receiver("pressure", model.Between(2.6, 3.2), model.Between(0.5, 1.5));
        model.End(6);
    }

    private static void FullSpace(RandomModel model, string source)
    {
        model.Box(8, 6);
        model.Add($"materials.rock {{ {model.Solid(1, model.Between(1.6, 2.5))} }}\nboundaries.default = pml");
        model.Add(
            $"sources.s {{ {source}, position = {model.Point(model.Between(1, 2), model.Between(1, 5))}, {model.Ricker} }}"
        );
        model.Receiver(model.OneOf("displacement", "velocity"), model.Between(5, 7), model.Between(1, 5));
        model.End(10);
    }

    private static void Lamb(RandomModel model)
    {
        model.Box(11, 4);
        model.Add(
            $"materials.rock {{ {model.Solid(1, model.Between(1.6, 2.5))} }}\nboundaries {{ default = absorbing, zmax = free }}"
        );
        model.Add(
            $"sources.s {{ type = force, direction = [0, 1], position = {model.Point(model.Between(1, 2), model.OneOf(4, 3.9))}, {model.Ricker} }}"
        );
        model.Receiver(model.OneOf("displacement", "velocity"), model.Between(6, 10), 4);
        model.End(13);
    }

    private static void Layered(RandomModel model, bool hasLosses)
    {
        model.Box(11, 5);
        var losses = hasLosses ? $", {model.Quality(model.Between(15, 60), isSolid: true)}" : "";
        model.Add($"materials.rock {{ {model.Solid(model.Between(1.4, 2.2), 1.75)} }}");
        model.Add($"materials.soil {{ {model.Solid(1, 2)}, region.zmin = {model.Metres(model.FaceNear(0.8, 5))}{losses} }}");
        Earthquake(model, "xz", model.Between(1, 2), model.Between(2, 3.6));
        model.Receiver("velocity", model.Between(4, 6), 5);
        model.Receiver("velocity", model.Between(8, 10), 5);
        model.End(model.Between(12, 18));
    }

    private static void Earthquake(RandomModel model, string component, params double[] position)
    {
        model.Add("boundaries { default = absorbing, zmax = free }");
        var wavelet = model.Wavelet(model.OneOf("ricker", "step"));
        model.Add($"sources.s {{ type = moment, tensor.{component} = 1, position = {model.Point(position)}, {wavelet} }}");
    }

    private static void EarthquakeIn3D(RandomModel model)
    {
        model.Box(3.6, 2.6, 1.8);
        model.Add($"materials.rock {{ {model.Solid(1, 1.73)} }}");
        Earthquake(model, "xy", model.Between(0.5, 0.9), model.Between(0.5, 0.9), model.Between(0.6, 1.2));
        model.Receiver("velocity", model.Between(2.5, 3.2), model.Between(1.5, 2.2), 1.8);
        model.End(6);
    }

    private static void Hills(RandomModel model)
    {
        model.Box(10, 4);
        var height = model.Between(0.1, 0.4);
        model.AddFile(
            "hills.csv",
            [
                "x,z",
                .. Enumerable
                    .Range(0, 501)
                    .Select(n => $"{model.Metres(n / 50.0)},{model.Metres(4 + height * Math.Sin(n / 40.0))}"),
            ]
        );
        model.Add($"motion = antiplane\nmesh.topography.file = hills.csv\nmaterials.rock {{ {model.Solid(1, 1.73)} }}");
        Earthquake(model, "yz", model.Between(1, 2), model.Between(1, 3));
        model.Add(
            $"receivers.r {{ line {{ from = {model.Point(4)}, to = {model.Point(9)}, depth = 0, count = 3 }}, record = velocity }}"
        );
        model.End(12);
    }

    private static void Sea(RandomModel model)
    {
        model.Box(10, 5);
        var floor = model.FaceNear(0.55, 5);
        model.Add($"materials.rock {{ {model.Solid(model.Between(1.1, 1.6), 1.8)} }}");
        model.Add(
            $"materials.water {{ {model.Fluid()}, region.zmin = {model.Metres(floor)} }}\nboundaries {{ default = absorbing, zmax = free }}"
        );
        Shot(model, model.Between(1, 2), model.Between(3.5, 4.7));
        model.Receiver("pressure", model.Between(6, 9), model.Between(3.5, 4.7));
        model.Receiver("velocity", model.Between(4, 9), floor);
        model.End(14);
    }

    private static void Transducer(RandomModel model)
    {
        model.Box(6, 4);
        var halfWidth = model.Between(0.4, 1);
        model.Add($"materials.steel {{ {model.Solid(1, 1.83)} }}");
        model.Add(
            $"boundaries.probe {{ on = zmax, centre = {model.Point(3, 4)}, radius = {model.Metres(halfWidth)}, type = pressure, {model.Ricker} }}"
        );
        model.Receiver("velocity", model.Between(1, 5), model.OneOf(0.0, 2));
        model.End(model.Between(6, 16));
    }

    private static void TableWithJump(RandomModel model, bool isFitted)
    {
        model.Box(10, 5);
        var depth = model.Metres(model.Between(0.4, 1.6));
        var contrast = model.Between(1.1, 2);
        string Row(double at, double vs) => $"{at} {model.Speed(1.8 * vs)} {model.Speed(vs)} {2000 + 200 * vs}";
        model.AddFile(
            "crust.txt",
            ["depth vp vs density", Row(0, 1), Row(depth, 1), Row(depth, contrast), Row(model.Metres(5), 1.1 * contrast)]
        );
        model.Add($"materials.crust {{ type = elastic, table = crust.txt }}\nmesh.fit = {isFitted}");
        Earthquake(model, "xz", model.Between(1, 2), model.Between(2, 3));
        model.Receiver("velocity", model.Between(4, 9), 5);
        model.End(13);
    }

    private static void GriddedLens(RandomModel model)
    {
        model.Box(9, 6);
        var centre = new Vec(model.Between(4, 5), model.Between(2, 4));
        var contrast = model.Between(1.1, 1.6);
        float SpeedAt(int index) =>
            (float)model.Speed((new Vec(index / 61, index % 61) / 10 - centre).Length < 1.5 ? contrast : 1);
        model.Files.Add(
            ("lens.bin", [.. Enumerable.Range(0, 91 * 61).SelectMany(index => BitConverter.GetBytes(SpeedAt(index)))])
        );
        model.Add("materials.water { type = acoustic, density = 1000, vp { file = lens.bin, axes = [x, z], shape = [91, 61] } }");
        model.Add("boundaries.default = absorbing");
        Shot(model, model.Between(1, 2), model.Between(1, 5));
        model.Receiver("pressure", model.Between(7, 8), model.Between(1, 5));
        model.End(12);
    }

    private static void Column(RandomModel model)
    {
        model.Box(12);
        model.Add($"motion = antiplane\nmaterials.rock {{ {model.Solid(model.Between(1.5, 3), 1.8)} }}");
        model.Add($"materials.soil {{ {model.Solid(1, 2)}, region.xmin = {model.Metres(model.FaceNear(0.7, 12))} }}");
        model.Add($"boundaries.xmin = absorbing\nsources.s {{ type = plane-wave, direction = [1], {model.Ricker} }}");
        model.Receiver(model.OneOf("displacement", "acceleration"), 12);
        model.End(30);
    }

    private static void Tank(RandomModel model)
    {
        model.Box(6, 4);
        model.Add($"materials.water {{ {model.Fluid()} }}\nboundaries {{ default = rigid, zmax = free }}");
        model.Add(
            $"initial.bump {{ quantity = pressure, position = {model.Point(model.Between(1, 2), 2)}, width = {model.Metres(0.17)} }}"
        );
        model.Receiver("pressure", model.Between(4, 5.5), model.Between(0.5, 3.5));
        model.End(model.Between(6, 20));
    }
}
