using System.Numerics;
using System.Text;

namespace StreamSim.Tests.Properties.Transient;

/// <summary>Networks and layered columns that size their own meshes, against their exact responses.</summary>
internal static class LineTrials
{
    private const double Accuracy = 0.005;

    /// <summary>A random tree of ducts, rods or shafts, perhaps with a loop, a lumped node and losses.</summary>
    public static Trial Network(int seed)
    {
        var scene = new Scene(seed, 1);
        var kind = scene.Pick("duct", "rod", "shaft");
        var isLossy = scene.Chance(0.3);
        var exact = new ExactLines(kind == "duct", scene.Frequency);
        var text = new StringBuilder(kind == "shaft" ? "motion = antiplane\n" : "");
        var nodes = scene.Whole(3, 7);
        var joints = Enumerable.Range(1, nodes - 1).Select(node => (From: scene.Whole(0, node - 1), To: node)).ToList();
        if (scene.Chance(0.5))
        {
            joints.Add((nodes - 1, scene.Whole(0, nodes - 2)));
        }

        foreach (var (index, (from, to)) in joints.Index())
        {
            var diameter = scene.Wavelength * scene.LogUniform(0.01, 0.05);
            var section = kind == "shaft" ? Math.PI * Math.Pow(diameter, 4) / 32 : Math.PI * diameter * diameter / 4;
            var piece = DrawPiece(scene, from, to, scene.LogUniform(0.1, 1.5), isLossy) with { Section = section };
            exact.Pieces.Add(piece);
            var shape = scene.Pick($"section = {section}", $"diameter = {diameter}");
            text.Append($"mesh.network.edges.e{index} {{ from = n{from}, to = n{to}, length = {piece.Length}, {shape} }}\n");
            text.Append($"mesh.network.edges.e{index}.material = m{index}\n");
            text.Append($"materials.m{index} {{ {Material(scene, piece, kind)} }}\n");
        }

        for (var node = 0; node < nodes; node++)
        {
            var touching = exact.Pieces.FindAll(piece => piece.From == node || piece.To == node);
            if (touching.Count == 1)
            {
                text.Append($"boundaries.n{node} = {DrawEnd(scene, exact, node, isLossy)}\n");
            }
            else if (scene.Chance(0.4))
            {
                var omega = 2 * Math.PI * scene.Frequency;
                var typical = exact.Modulus(touching[0], touching[0].Speed).Real * omega / touching[0].Speed;
                var stiffness = typical * scene.LogUniform(0.1, 3);
                var inertia = typical / (omega * omega) * scene.LogUniform(0.1, 3);
                exact.Lump(node, stiffness, inertia);
                text.Append($"mesh.network.nodes.n{node} {{ stiffness = {stiffness}, inertia = {inertia} }}\n");
            }
        }

        text.Append($"time.scheme = {scene.Pick("leapfrog", "fourth-order")}\nmesh.degree = {scene.Whole(2, 8)}\n");
        return Excite(scene, exact, text, kind == "duct", (edge, distance) => $"edge = e{edge}, distance = {distance}");
    }

    /// <summary>Two to five layers that carry sound, P waves or shear waves.</summary>
    /// <param name="method">A value of <c>method</c>.</param>
    public static Trial Column(int seed, string method)
    {
        var scene = new Scene(seed, 1);
        var kind = method == "dual-primal" ? "duct" : scene.Pick("duct", "column", "shaft");
        var isLossy = method == "spectral-elements" && scene.Chance(0.4);
        var exact = new ExactLines(kind == "duct", scene.Frequency);
        var text = new StringBuilder(kind == "shaft" ? "motion = antiplane\n" : "");
        List<double> bases = [scene.Origin.X];
        for (var layer = scene.Whole(2, 5); layer > 0; layer--)
        {
            var index = exact.Pieces.Count;
            var piece = DrawPiece(scene, index, index + 1, scene.LogUniform(0.2, 1.5), isLossy);
            exact.Pieces.Add(piece);
            var region = index > 0 ? $", region.xmin = {bases[^1]}" : "";
            text.Append($"materials.m{index} {{ {Material(scene, piece, kind)}{region} }}\n");
            bases.Add(bases[^1] + piece.Length);
        }

        text.Append($"mesh.box {{ min = [{bases[0]}], max = [{bases[^1]}] }}\nmethod = {method}\n");
        text.Append($"boundaries.xmin = {DrawEnd(scene, exact, 0, isLossy)}\n");
        text.Append($"boundaries.xmax = {DrawEnd(scene, exact, exact.Pieces.Count, isLossy)}\n");
        var scheme = scene.Pick("leapfrog", "fourth-order");
        text.Append(
            method switch
            {
                "spectral-elements" => $"time.scheme = {scheme}\nmesh.degree = {scene.Whole(2, 8)}\n",
                "finite-differences" => $"time.scheme = {scheme}\ndifferences.mass = {scene.Pick("lumped", "consistent")}\n",
                "dual-primal" => $"dual-primal.fine.xmin = {double.Lerp(bases[0], bases[^1], scene.Uniform(0.1, 0.9))}\n",
                _ => $"time.scheme = {scene.Pick("crank-nicolson", "domain-splitting")}\n",
            }
        );
        return Excite(scene, exact, text, kind == "duct", (layer, distance) => $"position = [{bases[layer] + distance}]");
    }

    /// <summary>Adds a source on the first piece, and a receiver on each of the others.</summary>
    /// <param name="place">The keys of a place, from its piece and its distance along that.</param>
    private static Trial Excite(Scene scene, ExactLines exact, StringBuilder text, bool isFluid, Func<int, double, string> place)
    {
        var (quantity, derivatives) = isFluid ? ("pressure", 0) : scene.Pick(("displacement", 0), ("velocity", 1));
        var strength = isFluid ? 1 / exact.Pieces[0].Density : 1;
        var end = 6 / scene.Frequency + exact.Pieces.Sum(piece => piece.Length / piece.Speed);
        var nodes = new List<int>();
        foreach (var index in Enumerable.Range(0, exact.Pieces.Count))
        {
            var distance = exact.Pieces[index].Length * scene.Uniform(0.05, 0.95);
            nodes.Add(exact.Cut(index, distance));
            text.Append(
                index == 0
                    ? $"sources.s {{ type = {(isFluid ? "monopole" : "force")}, {place(index, distance)}, {scene.Signal} }}\n"
                    : $"receivers.r{index} {{ {place(index, distance)}, record = {quantity} }}\n"
            );
        }

        Complex[] Response(Complex omega)
        {
            var field = exact.Solve(omega, nodes[0]);
            return [.. nodes.Skip(1).Select(node => strength * field[node])];
        }

        text.Append($"time.end = {end}\naccuracy = {Accuracy}\n");
        return Trial.Against(text.ToString(), 3 * Accuracy, run => scene.Histories(run, Response, derivatives));
    }

    private static Piece DrawPiece(Scene scene, int from, int to, double wavelengths, bool isLossy) =>
        new(
            from,
            to,
            wavelengths * scene.Wavelength,
            Section: 1,
            scene.Density * scene.LogUniform(0.4, 2.5),
            scene.Speed * scene.LogUniform(0.6, 2),
            isLossy ? scene.LogUniform(20, 200) : double.PositiveInfinity
        );

    /// <summary>An absorbing end is exact only without losses.</summary>
    private static string DrawEnd(Scene scene, ExactLines exact, int node, bool isLossy)
    {
        var condition = isLossy ? scene.Pick("free", "rigid") : scene.Pick("free", "rigid", "absorbing");
        exact.End(node, condition);
        return condition;
    }

    /// <summary>The keys of a material in which the waves of some kind of line have the piece's speed and Q.</summary>
    private static string Material(Scene scene, Piece piece, string kind)
    {
        var elasticity = kind switch
        {
            "duct" => $"type = acoustic, vp = {piece.Speed}",
            "rod" => $"type = elastic, young = {piece.Density * piece.Speed * piece.Speed}, poisson = {scene.Uniform(0.1, 0.4)}",
            "shaft" => $"type = elastic, vs = {piece.Speed}",
            _ => $"type = elastic, vp = {piece.Speed}, vs = {piece.Speed * scene.Uniform(0.4, 0.7)}",
        };
        string[] qualities = kind switch
        {
            "duct" => ["qp"],
            "shaft" => ["qs"],
            _ => ["qp", "qs"],
        };
        var losses = string.Concat(qualities.Select(key => $", {key} = {piece.Quality}"));
        losses += $", reference-frequency = {scene.Frequency}";
        return $"{elasticity}, density = {piece.Density}{(double.IsFinite(piece.Quality) ? losses : "")}";
    }
}
