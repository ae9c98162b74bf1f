using System.Globalization;

namespace Sbs.Shell;

/// <summary>Reads a Pajek .net file: its vertices, then edges and arcs as pairs, lists or a matrix.</summary>
internal sealed class Pajek(TextFile file, Rows rows, DeclaredGraph graph, Edition edition)
{
    /// <summary>Stands for the rest of a project file, from the first section that is not part of the network.</summary>
    private const string Ignored = "other";

    private readonly Dictionary<string, (int Line, string Label)> labels = [];
    private readonly Dictionary<string, string> relationNames = [];
    private (int Line, int Count)? vertices;
    private string section = "";
    private string relation = "0";
    private int matrixRows;
    private int matrices;

    public static bool Matches(TextFile file)
    {
        foreach (var line in file.Head.AsSpan().EnumerateLines())
        {
            var first = line.TrimStart();
            if (first is [not ('%' or '#'), ..])
            {
                return first.StartsWith("*vertices", StringComparison.OrdinalIgnoreCase)
                    || first.StartsWith("*network", StringComparison.OrdinalIgnoreCase);
            }
        }

        return false;
    }

    public static DeclaredGraph Read(TextFile file, ReadOptions reading)
    {
        var graph = new DeclaredGraph(file, reading);
        using var rows = new SpacedRows(file);
        new Pajek(file, rows, graph, reading.Edition).ReadSections();
        return graph;
    }

    private static string Id(int vertex) => vertex.ToString(CultureInfo.InvariantCulture);

    private void ReadSections()
    {
        while (rows.MoveNext())
        {
            if (rows.Count == 0 || rows[0] is [] or ['%' or '#', ..])
            {
                continue;
            }

            if (rows[0][0] == '*')
            {
                StartSection();
            }
            else
            {
                ReadLine();
            }
        }

        EndSection();
        var (declaredOn, count) = vertices ?? throw Refuse("the file has no *Vertices line. Add one with the number of nodes.");
        foreach (var id in Enumerable.Range(1, count).Select(Id))
        {
            var (line, label) = labels.GetValueOrDefault(id, (declaredOn, id));
            graph.AddNode(line, id, new Dictionary<string, string> { ["label"] = label });
        }
    }

    private void StartSection()
    {
        EndSection();
        var name = rows[0].ToString().ToUpperInvariant();
        if (section == Ignored)
        {
            return;
        }

        if (name is "*PARTITION" or "*VECTOR" or "*PERMUTATION" or "*CLUSTER" or "*HIERARCHY"
            || (name == "*NETWORK" && vertices is not null))
        {
            graph.Note(
                $"ignored all from {Wording.Quote(rows[0].ToString())} on line {rows.Line} onward. "
                + $"Covariates of nodes come from {NetworkSettings.Nodes}.");
            section = Ignored;
            return;
        }

        section = name;
        if (name == "*VERTICES" && vertices is null)
        {
            ReadVertexCount();
        }
        else if (name != "*NETWORK" && (vertices is null || name is not ("*EDGES" or "*ARCS" or "*EDGESLIST" or "*ARCSLIST" or "*MATRIX")))
        {
            throw Refuse(
                $"{Wording.Quote(rows[0].ToString())} is not expected here. "
                + "Give *Vertices once, then *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix.");
        }
        else if (name != "*NETWORK")
        {
            ReadRelation();
        }
    }

    // As in *Arcs :2 "dislikes". Lines without a relation are of relation 0, but each further matrix is one of its own.
    private void ReadRelation()
    {
        matrices += section == "*MATRIX" ? 1 : 0;
        string[] words = [.. Enumerable.Range(1, rows.Count - 1).Select(field => rows[field].ToString())];
        (relation, var title) = words switch
        {
            [":", var number, .. var rest] => (number, rest),
            [[':', .. var number], .. var rest] => (number, rest),
            _ => (section == "*MATRIX" && matrices > 1 ? Id(matrices - 1) : "0", []),
        };
        if (title is [[_, ..], ..])
        {
            relationNames[relation] = string.Join(' ', title);
        }
    }

    private void ReadVertexCount()
    {
        if (rows.Count < 2 || !long.TryParse(rows[1], NumberStyles.None, CultureInfo.InvariantCulture, out var count))
        {
            throw Refuse("*Vertices lacks the number of nodes. Add it.");
        }

        if (count > InputLimits.Nodes)
        {
            throw new SbsException(InputLimits.TooManyNodes(file.Name));
        }

        vertices = (rows.Line, (int)count);

        // Release 1.0.0 read two modes as one.
        if (edition != Edition.FormatOne && rows.Count > 2 && NumberSyntax.Plain.Parse(rows[2]) is > 0 and var first && first < count)
        {
            throw new SbsException(
                TwoModes.Refusal($"{file.Name}, line {rows.Line}: *Vertices sets the first {rows[2]} apart from the others"));
        }
    }

    private void EndSection()
    {
        if (section == "*MATRIX" && matrixRows != vertices!.Value.Count)
        {
            throw Refuse(
                $"the matrix ends after {Wording.Count(matrixRows, "row")}. "
                + $"Give it one row for each of the {vertices.Value.Count} vertices.");
        }

        matrixRows = 0;
    }

    private void ReadLine()
    {
        // A line may start with its own relation, as in "2: 1 3".
        var start = rows[0] is [.., ':'] ? 1 : 0;
        switch (section)
        {
            case "*VERTICES":
                if (!labels.TryAdd(Vertex(0), (rows.Line, rows.Count > 1 ? rows[1].ToString() : Vertex(0))))
                {
                    throw Refuse($"vertex {Vertex(0)} is declared twice. If edges start here, put *Edges above them.");
                }

                break;
            case "*EDGES" or "*ARCS":
                // What follows the ends is a weight, unless it is a drawing instruction such as "c Blue".
                var third = rows.Count > start + 2 ? rows[start + 2].ToString() : null;
                var weight = third is not null && (rows.Count == start + 3 || !PreviewRow.IsWord(third)) ? third : "1";
                AddEdge(Vertex(start), Vertex(start + 1), weight);
                break;
            case "*EDGESLIST" or "*ARCSLIST":
                for (var field = start + 1; field < rows.Count; field++)
                {
                    AddEdge(Vertex(start), Vertex(field), "1");
                }

                break;
            case "*MATRIX":
                ReadMatrixRow();
                break;
        }
    }

    private void ReadMatrixRow()
    {
        matrixRows++;
        if (rows.Count != vertices!.Value.Count || matrixRows > rows.Count)
        {
            throw Refuse($"the matrix is not square. Give it one row and one column for each of the {vertices.Value.Count} vertices.");
        }

        for (var field = 0; field < rows.Count; field++)
        {
            if (NumberSyntax.Plain.Parse(rows[field]) != 0)
            {
                AddEdge(Id(matrixRows), Id(field + 1), rows[field].ToString());
            }
        }
    }

    private void AddEdge(string from, string to, string weight)
    {
        var number = rows[0] is [.. var own, ':'] ? own.ToString() : relation;
        var attributes = new Dictionary<string, string> { ["relation"] = relationNames.GetValueOrDefault(number, number) };

        // NetworkX writes an edge's attributes after its weight, each as a name and a value.
        for (var field = 3; section is "*EDGES" or "*ARCS" && field + 1 < rows.Count; field += 2)
        {
            if (Relations.IsName(rows[field].ToString()))
            {
                attributes[rows[field].ToString()] = rows[field + 1].ToString();
            }
        }

        graph.AddEdge(rows.Line, from, to, !section.StartsWith("*EDGES", StringComparison.Ordinal), attributes, weight);
    }

    private string Vertex(int field) =>
        field < rows.Count
        && int.TryParse(rows[field], NumberStyles.None, CultureInfo.InvariantCulture, out var vertex)
        && vertex >= 1 && vertex <= vertices!.Value.Count
            ? Id(vertex)
            : throw Refuse($"field {field + 1} is not the number of a vertex. Give a number from 1 to {vertices!.Value.Count}.");

    private SbsException Refuse(string problem) => Refusal.Of($"{file.Name}, line {rows.Line}: {problem}");
}
