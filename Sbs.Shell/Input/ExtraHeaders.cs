using static Sbs.Models.Wording;

namespace Sbs.Shell;

/// <summary>Finds the rows of questions, labels or units that survey tools and people put under the names of the columns.</summary>
internal sealed class ExtraHeaders
{
    /// <summary>Qualtrics and Orange write two such rows. A third leaves room for a row of units.</summary>
    private const int MostRows = 3;

    /// <summary>A row whose answers no other row has is taken for headings if data would be so with less than this chance.</summary>
    private const double NegligibleChance = 1e-3;

    /// <summary>Below this chance a row is worth a note.</summary>
    private const double SmallChance = 0.02;

    /// <summary>What survey tools write under every column alike, as <see cref="Wording.Fold"/> spells it.</summary>
    private static readonly string[] StockLabels =
        ["RESPONSE", "OPEN-ENDEDRESPONSE", "STRING", "CHARACTER", "NUMERIC", "INTEGER", "FACTOR", "NOMINAL", "DISCRETE", "CONTINUOUS"];

    private readonly PreviewRow header;
    private readonly CellSyntax syntax;

    private ExtraHeaders(PreviewRow header, CellSyntax syntax) => (this.header, this.syntax) = (header, syntax);

    private enum Verdict
    {
        Data,
        Possible,
        Doubtful,
        Labels,
    }

    /// <summary>The layout of a table with a header, whose data begin below any further rows of headings.</summary>
    public static Layout Skip(Preview top, Grid grid, ReadOptions options)
    {
        var (plain, rows) = (Layout.Headed(top), HeadingsAbove(top).Append(top.First).Concat(top.Rest).ToArray());
        var finder = new ExtraHeaders(rows[0], new(grid.Numbers, options.Missing));
        var (extra, doubtful) = (Array.IndexOf(rows, top.First), (PreviewRow?)null);
        for (var at = extra + 1; at <= MostRows && at < rows.Length - 1 && !top.IsOneShort; at++)
        {
            var verdict = finder.Judge(rows[at], rows[(at + 1)..], following: rows.Skip(at + 1).Take(MostRows - at));
            if (verdict == Verdict.Data)
            {
                break;
            }

            (extra, doubtful) =
                verdict == Verdict.Labels ? (at, null) : (extra, doubtful ?? (verdict == Verdict.Doubtful ? rows[at] : null));
        }

        string[] doubts = doubtful is null ? [] : [Doubt(doubtful, grid, options)];
        if (extra == 0)
        {
            return plain with { Notes = doubts };
        }

        var tally = new LineTally();
        tally.Add(rows[1].Line, extra);
        var found = $"{tally.Describe("more row", grid.Unit)}, of headings such as {Quote(rows[1].Cells.Last(cell => cell.Length > 0))}";
        if (options.Edition == Edition.FormatOne)
        {
            return plain with { Notes = [$"the header has {found}. {Objections.Kept("A new run would skip them.")}"] };
        }

        var layout = Layout.Headed(top.Under(rows[0], rows[(extra + 1)..]));
        return layout with
        {
            Names = Joined(layout.Names, rows[1], top.Margin),
            LastHeaderLine = rows[extra].Line,
            Notes = [$"skipped {found}. Move a row further down if it is data.", .. doubts],
        };
    }

    /// <summary>The true header, where a later row of headings was taken for it because that one stands right above numbers.</summary>
    private static PreviewRow[] HeadingsAbove(Preview top)
    {
        var block = top.Titles.Reverse().TakeWhile(row => !row.IsComment && row.Cells.Length == top.First.Cells.Length).Take(MostRows);
        PreviewRow[] above = [.. block.Reverse().SkipWhile(row => row.Filled < 2)];
        var isFull = above is [var first, ..] && first.Filled >= top.First.Filled && first.Filled <= top.Width;
        var isAdjacent = !top.First.FollowsGap && !above.Skip(1).Any(row => row.FollowsGap);
        return above.Length > 0 && isAdjacent && (isFull || IsMarked(above[0], top.First)) ? above : [];
    }

    /// <summary>Qualtrics ends its header with the ids of the questions, and SurveyMonkey leaves its own columns without a label.</summary>
    private static bool IsMarked(PreviewRow header, PreviewRow row) =>
        row.Cells.Any(cell => cell is ['{', _, 'I', 'm', 'p', 'o', 'r', 't', 'I', 'd', ..])
        || (Array.FindIndex(header.Cells, name => Fold(name) == "COLLECTORID") is >= 0 and var field && row[field].Length == 0);

    /// <summary>A question over several columns stands above the first alone, and the row below tells them apart.</summary>
    private static string[] Joined(string[] names, PreviewRow labels, int margin)
    {
        var (joined, question) = (new string[Math.Max(names.Length, labels.Cells.Length)], "");
        string NameAt(int field) => field < names.Length ? names[field] : "";
        bool Continues(int field) => field > margin && NameAt(field).Length == 0 && labels[field].Length > 0;
        var uses = names.CountBy(name => name).ToDictionary();
        for (var field = 0; field < joined.Length; field++)
        {
            question = Continues(field) ? question : NameAt(field);
            var isShared = Continues(field) || Continues(field + 1) || (question.Length > 0 && uses[question] > 1);
            joined[field] = isShared && labels[field].Length > 0
                ? $"{question}{(question.Length > 0 ? " - " : "")}{labels[field].ReplaceLineEndings(" ")}"
                : NameAt(field);
        }

        return joined;
    }

    /// <summary>Values such as site1 and site2 are of one kind.</summary>
    private static string Stem(string cell) => Fold(cell).AsSpan().TrimEnd("0123456789").ToString();

    private static string Doubt(PreviewRow row, Grid grid, ReadOptions options) =>
        $"{grid.Unit} {row.Line} was read as data, though no row near it has any of its values. "
        + (options.IsMainFile
            ? $"Pass {InputSettings.SkipRows.Is([.. options.SkipRows, row.Line])} if it holds headings."
            : "Remove it if it holds headings.");

    private Verdict Judge(PreviewRow row, PreviewRow[] below, IEnumerable<PreviewRow> following)
    {
        if (IsMarked(header, row) || following.Any(later => IsMarked(header, later) && later.Cells.Any(cell => cell is ['{', ..])))
        {
            return Verdict.Labels;
        }

        // Rows of headings further down must not spoil the look of the columns.
        PreviewRow[] data = [.. below.Skip(Math.Min(MostRows - 1, below.Length / 4))];
        int[] fields = [.. Enumerable.Range(0, row.Cells.Length).Where(field => !syntax.Read(row[field]).IsMissing)];
        bool IsAnswer(int field) => PreviewRow.IsNumber(row[field]) || data.Any(other => Stem(other[field]) == Stem(row[field]));
        if (fields.Length == 0 || fields.Any(IsAnswer))
        {
            return Verdict.Data;
        }

        // One word all along a row is an answer such as "refused".
        var areStock = fields.Count(field => StockLabels.Contains(Fold(row[field]))) * 2 > fields.Length;
        if (!areStock && fields.Length > 1 && fields.All(field => row[field] == row[fields[0]]))
        {
            return Verdict.Data;
        }

        var namesUnnamed =
            fields.Any(field => field > 0 && header[field].Length == 0 && header.Cells.Take(field).Any(name => name.Length > 0));
        return areStock || (namesUnnamed && fields.Length > 1) ? Verdict.Labels : Weigh(row, fields, data);
    }

    private Verdict Weigh(PreviewRow row, int[] fields, PreviewRow[] data)
    {
        var (overNumbers, chance, lone, sentences) = (0, 1.0, 0, 0);
        foreach (var field in fields)
        {
            string[] cells = [.. data.Select(other => other[field]).Where(cell => !syntax.Read(cell).IsMissing)];
            if (cells.Length > 0 && cells.All(PreviewRow.IsNumber))
            {
                // A range such as 3+ or <18 is an answer among numbers.
                overNumbers += row[field].Any(char.IsLetter) || !row[field].Any(char.IsAsciiDigit) ? 1 : 0;
                continue;
            }

            // Good and Turing's estimate of the chance of a value that no other row has.
            var novelty = (cells.CountBy(cell => cell).Count(value => value.Value == 1) + 1.0) / (cells.Length + 1);
            chance *= novelty;
            lone += novelty < 0.5 ? 1 : 0;
            sentences += novelty < 0.5 && row[field].AsSpan().ContainsAny(' ', '?') ? 1 : 0;
        }

        var looksLikeLabels = overNumbers > 0 || (lone == fields.Length && (lone > 2 || sentences == lone)) || sentences > 2;
        return (overNumbers, chance) switch
        {
            ( > 1, _) => Verdict.Labels,
            (_, < NegligibleChance) when looksLikeLabels && lone + overNumbers > 1 => Verdict.Labels,
            (_, < SmallChance) when lone > 1 => Verdict.Doubtful,
            _ => Verdict.Possible,
        };
    }
}
