using System.Globalization;
using static Sbs.Models.Wording;

namespace Sbs.Shell;

/// <summary>Reads a Matrix Market file as an adjacency matrix: a banner, a line of sizes, then the entries.</summary>
internal sealed class MatrixMarket(TextFile file, Rows rows, DeclaredGraph graph)
{
    // The Network Repository writes the banner with one percent sign.
    public static bool Matches(TextFile file) => file.Head.AsSpan().TrimStart() is ['%', ..] head
        && head.TrimStart("% ").StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase);

    public static DeclaredGraph Read(TextFile file, ReadOptions reading)
    {
        var graph = new DeclaredGraph(file, reading) { IsUnnamed = true };
        using var rows = new DataLines(file);
        new MatrixMarket(file, rows, graph).ReadAll();
        return graph;
    }

    private static string Id(long node) => node.ToString(CultureInfo.InvariantCulture);

    private void ReadAll()
    {
        var (isSparse, hasValues, isSymmetric) = Banner();
        if (!rows.MoveNext() || rows.Count != (isSparse ? 3 : 2))
        {
            throw Refuse($"the line of sizes is lacking. Give the numbers of rows{(isSparse ? ", columns and entries" : " and columns")}.");
        }

        var (size, width) = (Whole(0), Whole(1));
        if (size != width)
        {
            throw new SbsException(
                TwoModes.Refusal($"{file.Name}, line {rows.Line}: the matrix has {Count(size, "row")} and {Count(width, "column")}"));
        }

        if (size > InputLimits.Nodes)
        {
            throw new SbsException(InputLimits.TooManyNodes(file.Name));
        }

        for (long node = 1; node <= size; node++)
        {
            graph.AddNode(rows.Line, Id(node), ImmutableDictionary<string, string>.Empty);
        }

        graph.Directed = !isSymmetric;
        long stated = isSparse ? Whole(2) : isSymmetric ? size * (size + 1) / 2 : size * size;
        long found = isSparse ? ReadEntries(size, hasValues) : ReadColumns(size, isSymmetric);
        if (found != stated)
        {
            throw Refusal.Of(
                $"{file.Name} should have {Count(stated, "value")} by its line of sizes, but has {found}. "
                + (found < stated ? "It may be cut off: copy or export it again." : "Correct that line, or export the matrix again."));
        }
    }

    private (bool IsSparse, bool HasValues, bool IsSymmetric) Banner()
    {
        string banner = file.Head.TrimStart().Split('\n', '\r')[0];
        return banner.ToUpperInvariant().Split([' ', '\t', '%'], StringSplitOptions.RemoveEmptyEntries) is
        [
            _, "MATRIX", ("COORDINATE" or "ARRAY") and var layout,
            ("PATTERN" or "INTEGER" or "REAL" or "DOUBLE" or "UNSIGNED-INTEGER") and var field,
            ("GENERAL" or "SYMMETRIC") and var symmetry, ..
        ]
            ? (layout == "COORDINATE", field != "PATTERN", symmetry == "SYMMETRIC")
            : throw Refusal.Of(
                $"{file.Name}: a Matrix Market file that begins {Quote(banner)} cannot be read as a network. "
                + "Export a matrix that is pattern, integer or real, and general or symmetric.");
    }

    private long ReadEntries(long size, bool hasValues)
    {
        string Node(int field) => Whole(field) is >= 1 and var node && node <= size
            ? Id(node)
            : throw Refuse($"field {field + 1} is not the number of a row. Give a number from 1 to {size}.");
        long count = 0;
        for (; rows.MoveNext(); count++)
        {
            if (rows.Count > 3 || rows.Count < (hasValues ? 3 : 2))
            {
                string wanted = hasValues ? "a row, a column and a value" : "a row and a column";
                throw Refuse($"the entry has {Count(rows.Count, "field")}. Give {wanted}.");
            }

            graph.AddEdge(rows.Line, Node(0), Node(1), null, null, rows.Count > 2 ? Value(2) : "1");
        }

        return count;
    }

    // Column after column, and in a symmetric matrix each from the diagonal down.
    private long ReadColumns(long size, bool isSymmetric)
    {
        var (count, row, column) = (0L, 1L, 1L);
        while (rows.MoveNext())
        {
            for (int field = 0; field < rows.Count; field++, count++)
            {
                if (column <= size && NumberSyntax.Plain.Parse(rows[field]) != 0)
                {
                    graph.AddEdge(rows.Line, Id(row), Id(column), null, null, Value(field));
                }

                (row, column) = row < size ? (row + 1, column) : (isSymmetric ? column + 1 : 1, column + 1);
            }
        }

        return count;
    }

    // R's writeMM writes NA as 1e308.
    private string Value(int field) => rows[field] is "1e308" ? "NA" : rows[field].ToString();

    private long Whole(int field) => long.TryParse(rows[field], NumberStyles.None, CultureInfo.InvariantCulture, out long number)
        ? number
        : throw Refuse($"{Quote(rows[field].ToString())} is not a whole number. Correct it, or export the matrix again.");

    private SbsException Refuse(string problem) => Refusal.Of($"{file.Name}, line {rows.Line}: {problem}");

    /// <summary>The lines that are no comments, split at spaces. A comment is free text, in which a quote need not be closed.</summary>
    private sealed class DataLines(TextFile file) : Rows
    {
        private readonly TextReader text = file.Open();
        private string line = "";
        private Range[] fields = [];

        public override ReadOnlySpan<char> this[int field] => line.AsSpan(fields[field]);

        public override bool MoveNext()
        {
            while (text.ReadLine() is { } next)
            {
                (line, Line) = (next.Trim(), Line + 1);
                if (line is [not '%', ..])
                {
                    // No line holds more than a column of the matrix. What lies beyond stays one field, which is no number.
                    int most = Math.Min(line.Length, InputLimits.Nodes) + 1;
                    fields = fields.Length < most ? new Range[most] : fields;
                    Count = line.AsSpan().SplitAny(fields.AsSpan(0, most), " \t", StringSplitOptions.RemoveEmptyEntries);
                    return true;
                }
            }

            return false;
        }

        public override void Dispose() => text.Dispose();
    }
}
