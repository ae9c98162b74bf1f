using static Sbs.Models.Wording;

namespace Sbs.Shell;

/// <summary>Gathers the edges of a <see cref="DeclaredGraph"/> into columns, at a few bytes each.</summary>
internal sealed class DeclaredEdges(string source, ReadOptions reading)
{
    private readonly Dictionary<string, int> codeOf = [];
    private readonly List<(int From, int To, bool? Directed)> ends = [];
    private readonly Origin origin = new(source, "line");
    private readonly ColumnBuilder weights = new(new CellSyntax(NumberSyntax.Plain, reading.Missing), expectedRows: 0);
    private readonly Dictionary<string, Role> roles = [];
    private readonly Dictionary<string, SparseColumn> relations = [];
    private string? weightName;
    private int unweighted;

    private enum Role
    {
        Weight,
        Relation,
        Other,
    }

    public IEnumerable<string> Notes
    {
        get
        {
            string[] ignored = [.. roles.Where(role => role.Value == Role.Other).Select(role => role.Key).Order(StringComparer.Ordinal)];
            if (ignored.Length > 0)
            {
                yield return $"{source}: ignored {List(ignored)} on the edges. Covariates of pairs come from {NetworkSettings.Pairs}.";
            }

            if (weightName is not null && unweighted > 0)
            {
                yield return $"{source}: took the tie as missing for {Count(unweighted, "edge")} with no {Quote(weightName)}, "
                    + "since other edges have one. Give each of them the weight 1 if it is a tie.";
            }
        }
    }

    /// <summary>Adds an edge.</summary>
    /// <param name="line">Where it is.</param>
    /// <param name="from">The id of its first end.</param>
    /// <param name="to">The id of its second.</param>
    /// <param name="directed">Whether it has a direction, or null if it is as the graph is.</param>
    /// <param name="attributes">What else the file says of it, among which may be its weight and its relation.</param>
    /// <param name="usualWeight">Its weight if none is among them. Null is a missing one, unless no edge has any.</param>
    public void Add(int line, string from, string to, bool? directed, Dictionary<string, string>? attributes, string? usualWeight)
    {
        if (3L * ends.Count >= InputLimits.Cells)
        {
            throw Refusal.Of($"{source} has more than {Count(ends.Count, "edge")}, which is the limit. Analyse a part of the network.");
        }

        string? weight = null;
        foreach (var (name, value) in attributes ?? [])
        {
            var role = RoleOf(name);
            if (role == Role.Weight && weight is null)
            {
                (weight, weightName) = (value, weightName ?? name);
            }
            else if (role == Role.Relation)
            {
                relations[name].Set(ends.Count, value);
            }
        }

        unweighted += (weight ?? usualWeight) is null ? 1 : 0;
        weights.Add(CellSyntax.Trim(weight ?? usualWeight));
        origin.Record(ends.Count, line);
        ends.Add((Code(from), Code(to), directed));
    }

    /// <summary>The edges as columns.</summary>
    /// <param name="nameOf">The name of the node with an id; null if there is none.</param>
    /// <param name="directed">Whether the edges that do not say so have a direction; null if the format cannot tell.</param>
    /// <param name="options">What counts as a tie.</param>
    public Fin<EdgeColumns> ToColumns(Func<string, string?> nameOf, bool? directed, NetworkOptions options)
    {
        string[] ids = [.. codeOf.OrderBy(id => id.Value).Select(id => id.Key)];
        string?[] names = Array.ConvertAll(ids, nameOf.Invoke);
        if (Array.IndexOf(names, null) is >= 0 and var loose)
        {
            return new InputError(
                $"{source}, {origin.Line(ends.FindIndex(edge => edge.From == loose || edge.To == loose))}: "
                + $"the edge ends at {Quote(ids[loose])}, which is not among the file's nodes. Correct it, or add the node.");
        }

        var from = Column.Of("from", ends.Select(edge => names[edge.From]), NetworkGrid.MostSpellings);
        var to = Column.Of("to", ends.Select(edge => names[edge.To]), NetworkGrid.MostSpellings);
        var weight = unweighted < ends.Count ? weights.Build(weightName ?? EdgeColumns.WeightName) : null;

        // Release 1.0.0 merged all relations.
        Column[] kinds = [.. relations.Values.Distinct().Select(kind => kind.Build(ends.Count))];
        var relation = options.Edition == Edition.FormatOne ? null : Relations.ColumnAmong(kinds, options.Relation.Case as string);
        ColumnReading?[] readings =
        [
            weightName is null ? null : new(weightName, "weight", TieValues.Describe(options.Ties)),
            relation is null ? null : new(relation.Name, "relation", "the kind of each edge"),
        ];
        return Table.Create([from, to], null, origin, []).Map(table => new EdgeColumns(table, from, to)
        {
            Weight = weight,
            Relation = relation,
            Arcs = directed is bool usual ? [.. ends.Select(edge => edge.Directed ?? usual)] : null,
            Readings = [.. readings.OfType<ColumnReading>()],
        });
    }

    private Role RoleOf(string name)
    {
        if (!roles.TryGetValue(name, out var role))
        {
            // Release 1.0.0 passed over a sign.
            bool isWeight = EdgeColumns.IsWeight(name) || (Fold(name) == "SIGN" && reading.Edition != Edition.FormatOne);
            roles[name] = role = isWeight ? Role.Weight : Relations.IsName(name) ? Role.Relation : Role.Other;
            if (role == Role.Relation)
            {
                // Spellings of one name share a column, so that the columns stay few.
                relations[name] = relations.Values.FirstOrDefault(kind => EdgeEnds.Bare(kind.Name) == EdgeEnds.Bare(name)) ?? new(name);
            }
        }

        return role;
    }

    private int Code(string id)
    {
        if (!codeOf.TryGetValue(id, out int code))
        {
            code = codeOf.Count < NetworkGrid.MostSpellings ? codeOf.Count : throw new SbsException(InputLimits.TooManyNodes(source));
            codeOf[id] = code;
        }

        return code;
    }

    /// <summary>A column whose cells are missing until they are set, in the order of the rows.</summary>
    private sealed class SparseColumn(string name)
    {
        private readonly ColumnBuilder builder = new(CellSyntax.Plain, expectedRows: 0);
        private int length;

        public string Name => name;

        public void Set(int row, string value)
        {
            for (; length <= row; length++)
            {
                builder.Add(length == row ? CellSyntax.Trim(value) : "");
            }
        }

        public Column Build(int rows)
        {
            Set(rows - 1, "");
            return builder.Build(name);
        }
    }
}
