using static Sbs.Models.Wording;

namespace Sbs.Shell;

/// <summary>The nodes and edges of a file with a syntax of its own, on their way to the same checks as an edge list.</summary>
internal sealed class DeclaredGraph(TextFile file, ReadOptions reading)
{
    /// <summary>How R stores a missing whole number, and so how igraph writes one.</summary>
    private const string MissingInteger = "-2147483648";

    private static readonly string[] LabelNames = ["name", "label"];

    private readonly List<Node> nodes = [];
    private readonly DeclaredEdges edges = new(file.Name, reading);
    private readonly List<string> notes = [.. file.Notes];

    /// <summary>Whether the edges that do not say so themselves have a direction; null if the format cannot tell.</summary>
    public bool? Directed { get; set; } = false;

    /// <summary>Whether the nodes are just those that the edges name.</summary>
    public bool ImpliesNodes { get; init; }

    /// <summary>Whether the ids only count the rows of a matrix.</summary>
    public bool IsUnnamed { get; init; }

    /// <summary>Whether positive weights are ties whatever the options say.</summary>
    public bool HasOnlyTies { get; set; }

    public void AddNode(int line, string id, IReadOnlyDictionary<string, string> attributes)
    {
        if (nodes.Count >= InputLimits.Nodes)
        {
            throw new SbsException(InputLimits.TooManyNodes(file.Name));
        }

        nodes.Add(new(line, id, attributes));
    }

    /// <inheritdoc cref="DeclaredEdges.Add"/>
    public void AddEdge(int line, string from, string to, bool? directed, Dictionary<string, string>? attributes, string? usualWeight) =>
        edges.Add(line, from, to, directed, attributes, usualWeight);

    public void Note(string text) => notes.Add($"{file.Name}: {text}");

    public void NoteArrowless(int count) =>
        notes.AddRange(count > 0 ? [$"{file.Name}: read {Count(count, "edge")} drawn without an arrowhead as having no direction."] : []);

    public Fin<Network> ToNetwork(NetworkOptions options)
    {
        if (HasOnlyTies && options.Ties == TieCoding.Binary)
        {
            Note("every weight is above 0, so each edge is a tie whatever its weight.");
            options = options with { Ties = TieCoding.Positive };
        }

        string[] attributes = [.. nodes.SelectMany(node => node.Attributes.Keys).Distinct()];
        if ((long)attributes.Length * nodes.Count is > InputLimits.Cells and var cells)
        {
            return InputLimits.TooManyCells(file.Name, cells);
        }

        // The file's own mark of two modes holds even if the covariates come from elsewhere.
        if (options.NodeTable is not null && attributes.Any(TwoModes.IsMarkName)
            && Connect(Namings()[0], attributes, options with { Nodes = default }) is { IsFail: true } refused)
        {
            return refused;
        }

        if (options.NodeTable is not null && attributes.Except(LabelNames).Any())
        {
            Note($"the covariates of nodes come from {options.NodeTable.Source}, and those in this file are ignored.");
        }

        return from names in Names(options)
               from network in Connect(names, attributes, options)
               select network.With([.. notes, .. edges.Notes], []);
    }

    private Fin<Network> Connect(string[] names, string[] attributes, NetworkOptions options)
    {
        var nameOf = new Dictionary<string, string>();
        foreach (var (node, name) in nodes.Zip(names))
        {
            if (!nameOf.TryAdd(node.Id, name))
            {
                return new InputError($"{file.Name}, line {node.Line}: node {Quote(node.Id)} is declared twice. Declare each node once.");
            }
        }

        return edges.ToColumns(id => ImpliesNodes ? id : nameOf.GetValueOrDefault(id), Directed, options)
            .Bind(columns => EdgeList.ToNetwork(columns with { Declared = ImpliesNodes ? null : NodeTable(names, attributes) }, options));
    }

    private Fin<string[]> Names(NetworkOptions options)
    {
        string[][] namings = Namings();
        if (options.NodeTable is not { } table)
        {
            if (namings.Length == 1 && AreNumbered() && LabelNames.Any(name => Cells(name).Any(text => text.Length > 0)))
            {
                Note("the nodes keep their numbers, since some labels are lacking or repeated.");
            }

            return namings[0];
        }

        Fin<NodeList> ListOf(string[] names) => NodeList.Of(table, Array.ConvertAll(names, NodeIndex.Id), options.Edition, IsUnnamed);
        bool AreListed(string[] names) => ListOf(names).Exists(list => names.All(name => list.Index[NodeIndex.Id(name)] >= 0));
        if (Array.Find(namings, AreListed) is { } listed)
        {
            return listed;
        }

        return !IsUnnamed ? namings[0] : ListOf(namings[0]).Bind(list => list.InOrderOf(file.Name, nodes.Count)).Map(list =>
        {
            notes.Add(list.Notes[^1]);
            return list.Index.Names.ToArray();
        });
    }

    // Most programs number their nodes and keep the real names apart, and those are what other tables use.
    private string[][] Namings()
    {
        string[] ids = [.. nodes.Select(node => node.Id)];
        var labels = LabelNames.Select(name => Cells(name).ToArray())
            .Where(names => names.Where(text => text.Length > 0).Distinct().Count() == nodes.Count);
        return AreNumbered() ? [.. labels, ids] : [ids, .. labels];
    }

    private bool AreNumbered() => nodes.TrueForAll(node => PreviewRow.IsNumber(node.Id.TrimStart('n')));

    private IEnumerable<string> Cells(string attribute) => nodes.Select(node => node.Attributes.GetValueOrDefault(attribute, ""));

    private Table NodeTable(string[] names, string[] attributes)
    {
        // Release 1.0.0 read R's missing whole number as a number.
        var syntax = new CellSyntax(
            NumberSyntax.Plain, reading.Edition == Edition.FormatOne ? reading.Missing : [.. reading.Missing, MissingInteger]);
        Column Values(string name)
        {
            var builder = new ColumnBuilder(syntax, expectedRows: 0);
            foreach (var cell in Cells(name))
            {
                builder.Add(CellSyntax.Trim(cell));
            }

            return builder.Build(name);
        }

        var origin = new Origin(file.Name, "line");
        foreach (var (row, node) in nodes.Index())
        {
            origin.Record(row, node.Line);
        }

        var ids = Column.Of(attributes.Contains("id") ? "node id" : "id", names, NetworkGrid.MostSpellings);
        return Table.Create([ids, .. attributes.Select(Values)], null, origin, []).OrThrow();
    }

    private sealed record Node(int Line, string Id, IReadOnlyDictionary<string, string> Attributes);
}
