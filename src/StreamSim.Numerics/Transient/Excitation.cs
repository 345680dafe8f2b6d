using System.Numerics;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>Turns an experiment's sources, driven boundaries and incident waves into terms on each tile.</summary>
internal sealed class Excitation<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TiledOperator<T> tiled;
    private readonly List<TileTerm>[] terms;
    private readonly double step;
    private double strongest;

    /// <param name="expected">The size of the field that something else makes.</param>
    public Excitation(TiledOperator<T> tiled, Experiment experiment, PointLocator locator, double expected)
    {
        strongest = expected;
        (this.tiled, step, terms) = (tiled, experiment.Time.Step, [.. tiled.Tiles.Select(_ => new List<TileTerm>())]);
        var spreader = new SourceLoads(tiled.Model, tiled.Reference, locator);
        foreach (var source in experiment.Sources)
        {
            Add(
                Drive.Load,
                source.Wavelet,
                spreader
                    .Of(source)
                    .SelectMany(load =>
                        tiled.Reference.Points.Select((_, point) => (load.Element, point, source.Amplitude * load.At(point), 0.0))
                    )
            );
        }

        foreach (var (index, condition) in tiled.Model.Boundaries.Index())
        {
            if (condition is DrivenBoundary driven)
            {
                AddBoundary(driven, index);
            }
        }

        foreach (var wave in experiment.PlaneWaves)
        {
            AddPlaneWave(wave);
        }

        // The field's unit makes the strongest cause about a thousand, whatever the amplitudes are.
        strongest = experiment
            .InitialFields.Select(field => field.Peak * (field.IsRate ? step : 1) / tiled.Scales.Field(field.Phase))
            .Append(strongest)
            .Max();
        Unit = strongest > 0 ? Scales.PowerOfTwo(strongest) / 1024 : 1;
    }

    /// <summary>The size of one unit of the field, apart from <see cref="Scales.Field"/>.</summary>
    public double Unit { get; }

    /// <summary>The terms of a tile, on the entries that one member has in it.</summary>
    public IEnumerable<TileTerm> On(Tile<T> tile, int member)
    {
        var stride = tiled.Tiles[tile.Index].Stride;
        return terms[tile.Index]
            .Select(term =>
                term with
                {
                    Entries = Array.ConvertAll(term.Entries, entry => tile.EntriesOf(entry / stride, member)[entry % stride]),
                    Weights = Array.ConvertAll(term.Weights, weight => weight / Unit),
                }
            );
    }

    private IEnumerable<(int Element, int Point, Vec Position, Vec Area)> Surface(IEnumerable<BoundaryFace> faces) =>
        faces.SelectMany(face =>
            tiled
                .Reference.Surface(tiled.Model.Mesh.ShapeOf(face.Element), face.Side)
                .Select(node => (face.Element, node.Point, node.Position, node.Area))
        );

    private void AddBoundary(DrivenBoundary driven, int boundary)
    {
        var model = tiled.Model;
        foreach (
            var faces in model
                .Mesh.BoundaryFaces.Where(face => face.Boundary == boundary)
                .GroupBy(face => model.MaterialOf(face.Element).Phase)
        )
        {
            if (!driven.Fixes(faces.Key))
            {
                // A piston's velocity v loads a fluid by ∂p/∂n / ρ = v_t.
                Add(
                    Drive.Load,
                    driven is VelocityBoundary ? driven.Wavelet.Rate(step) : driven.Wavelet,
                    Surface(faces)
                        .Select(node =>
                            (
                                node.Element,
                                node.Point,
                                driven.Amplitude
                                    * (
                                        driven is PressureBoundary
                                            ? -1 * node.Area
                                            : node.Area.Length
                                                * (driven is TractionBoundary traction ? traction.Direction : Vec.Unit(0))
                                    ),
                                0.0
                            )
                        )
                );
                continue;
            }

            // Every tile that holds a driven node must drive it, even if it has none of the faces.
            var byTile = faces.ToLookup(face => tiled.Map.TileOf[face.Element], face => (face.Element, face.Side));
            Dictionary<int, Vec>[] own =
            [
                .. tiled.Tiles.Select(tile => tiled.Integrate(tile, byTile[tile.Index], (_, area) => area, (a, b) => a + b)),
            ];
            foreach (var tile in tiled.Tiles)
            {
                Add(
                    tile,
                    faces.Key == Phase.Fluid ? Drive.Value : Drive.Rate,
                    driven.Wavelet,
                    tiled
                        .Assemble(tile, own, (a, b) => a + b)
                        .Select(pair =>
                            (pair.Key, driven.Amplitude * (tile.Stride == 1 ? Vec.Unit(0) : pair.Value / -pair.Value.Length), 0.0)
                        )
                );
            }
        }
    }

    /// <summary>
    /// Inside the mesh the field is the total one. An absorbing side acts on the total less the incident wave, and so does a
    /// layer, through its mass and its stiffness; both let the incident wave's flux in.
    /// </summary>
    private void AddPlaneWave(PlaneWave wave)
    {
        var model = tiled.Model;
        var absorbing = model.Mesh.BoundaryFaces.Where(face =>
            face.Element < model.InteriorElements && model.Boundaries[face.Boundary] == BoundaryCondition.Absorbing
        );
        foreach (
            var (faces, isAbsorbing) in new[]
            {
                (absorbing, true),
                (model.Layers?.Faces.Where(face => model.Boundaries[face.Boundary] == BoundaryCondition.Layer) ?? [], false),
            }
        )
        {
            Add(
                Drive.Load,
                wave.Wavelet.Rate(step),
                Surface(faces)
                    .Select(node =>
                    {
                        var medium = model.MaterialOf(node.Element).Typical;
                        var held = isAbsorbing
                            ? node.Area.Length * (medium.Impedance(node.Area / node.Area.Length) * wave.Amplitude)
                            : default;
                        return (
                            node.Element,
                            node.Point,
                            held - medium.Traction(wave.Amplitude, wave.Slowness, node.Area),
                            wave.DelayAt(node.Position)
                        );
                    })
            );
        }

        var entry = (
            from element in Enumerable.Range(model.InteriorElements, model.Mesh.ElementCount - model.InteriorElements)
            let shape = model.Mesh.ShapeOf(element)
            where model.Layers!.Sides.All(side => model.Layers.Depth(side, shape.Centre) * side.Elements < 1)
            from point in Enumerable.Range(0, tiled.Reference.PointCount)
            let position = shape.Position(tiled.Reference.Points[point])
            where model.Layers!.Sides.All(side => model.Layers.Depth(side, position) == 0)
            let mass = tiled.Reference.Weights[point]
                * shape.Jacobian(tiled.Reference.Points[point]).Determinant
                * model.MaterialOf(element).Typical.Inertia
            select (element, point, mass, delay: wave.DelayAt(position))
        ).ToList();
        Add(
            Drive.Load,
            wave.Wavelet.Rate(step).Rate(step),
            entry.Select(node => (node.element, node.point, node.mass * wave.Amplitude, node.delay))
        );
        Add(Drive.Incident, wave.Wavelet, entry.Select(node => (node.element, node.point, wave.Amplitude, node.delay)));
    }

    private void Add(Drive drive, Wavelet wavelet, IEnumerable<(int Element, int Point, Vec Weight, double Delay)> points)
    {
        points = points.Where(point => point.Weight != default && tiled.Frames?.IsSupported(point.Element, point.Point) != true);
        foreach (var inTile in points.GroupBy(point => tiled.Map.TileOf[point.Element]))
        {
            var tile = tiled.Tiles[inTile.Key];
            Add(
                tile,
                drive,
                wavelet,
                inTile
                    .GroupBy(point => (int)tile.Layout.NodeAt(tile.Layout.SlotOf(point.Element), point.Point))
                    .Select(node =>
                        (
                            node.Key,
                            drive == Drive.Load
                                ? node.Aggregate(default(Vec), (sum, point) => sum + point.Weight)
                                : node.First().Weight,
                            node.First().Delay
                        )
                    )
            );
        }
    }

    private void Add(Tile<T> tile, Drive drive, Wavelet wavelet, IEnumerable<(int Node, Vec Weight, double Delay)> nodes)
    {
        var scale = tiled.Scales.Field(tile.Phase) * (drive == Drive.Load ? tiled.Scales.Stiffness(tile.Phase) : 1);
        var entries = nodes
            .OrderBy(node => node.Delay)
            .SelectMany(node =>
                Enumerable
                    .Range(0, tile.Kernel.Components)
                    .Select(component =>
                        (Entry: node.Node * tile.Stride + component, Weight: node.Weight[component] / scale, node.Delay)
                    )
            )
            .ToList();
        if (entries.Count > 0)
        {
            strongest = Math.Max(
                strongest,
                wavelet.Peak * entries.Max(entry => Math.Abs(entry.Weight)) * (drive == Drive.Rate ? step : 1)
            );
            terms[tile.Index]
                .Add(
                    new TileTerm(
                        drive,
                        wavelet,
                        [.. entries.Select(entry => entry.Entry)],
                        [.. entries.Select(entry => entry.Weight)],
                        entries.Exists(entry => entry.Delay != 0) ? [.. entries.Select(entry => entry.Delay)] : null
                    )
                );
        }
    }
}
