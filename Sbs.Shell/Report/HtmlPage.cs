using System.Net;

namespace Sbs.Shell;

/// <summary>Lays out an outline as one page that needs nothing else.</summary>
internal static class HtmlPage
{
    private const int MostRows = 500;

    /// <summary>A longer table or list scrolls in its own box, so that it does not bury the figures.</summary>
    private const int MostRowsInFull = 32, MostWarningsInFull = 12;

    private const string BodyStyle =
        "body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; "
        + "max-width: 960px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }";

    /// <summary>A table that is too wide scrolls. Its four backgrounds draw a shadow at each side that has more to show.</summary>
    private const string Style = BodyStyle + "\n" + """
        h1 { font-size: 1.55rem; line-height: 1.25 }
        h2 { font-size: 1.2rem; margin-top: 2.4rem; border-bottom: 1px solid #d5dae1; padding-bottom: .2rem }
        .finding { font-size: 1.1rem }
        .doubt, .warnings { border-left: 4px solid #c98a00; background: #fff8e6; padding: .6rem 1rem }
        .doubt { border-color: #b3261e; background: #fdecea; font-weight: 600 }
        .warnings { padding-left: 2rem; overflow: auto }
        .table { overflow: auto; margin: 1rem 0; background:
          linear-gradient(#fff, #fff) left / 14px 100% no-repeat local, linear-gradient(#fff, #fff) right / 14px 100% no-repeat local,
          linear-gradient(90deg, #0005, #0000) left / 14px 100% no-repeat,
          linear-gradient(90deg, #0000, #0005) right / 14px 100% no-repeat }
        .long { max-height: 32rem; border: 1px solid #d5dae1 }
        table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums }
        th, td { padding: .2rem .7rem; text-align: right; white-space: nowrap }
        th { position: sticky; top: 0; background: #fff; box-shadow: 0 1px #8892a0 }
        tr:nth-child(even) td { background: #2346690d }
        .words { text-align: left }
        dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1.2rem }
        dt { font-weight: 600 }
        dd { margin: 0 }
        @media (max-width: 30rem) {
          h1 { font-size: 1.3rem } table { font-size: .8rem } th, td { padding: .2rem .35rem }
          dl { display: block } dd { margin-left: 1rem }
        }
        figure { margin: 1.5rem 0 }
        svg { max-width: 100%; height: auto; vertical-align: top }
        image { image-rendering: pixelated }
        figcaption { margin-bottom: .5rem }
        figcaption, footer, .note { font-size: .9rem; color: #55606e }
        footer { margin: 2.4rem 0 }
        """;

    public static string Render(Outline outline)
    {
        string seed = outline.Seed.Case is long given ? Invariant.Say($", with seed {given}") : "";
        string[] lines =
        [
            """<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">"""
                + """<meta name="viewport" content="width=device-width, initial-scale=1">""",
            """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">""",
            Element("title", outline.Title),
            $"<style>\n{Style}\n</style></head><body>",
            Element("h1", outline.Title),
            string.Concat(outline.Doubts.Select(doubt => Element("p", doubt, "doubt"))),
            .. outline.Findings.Select(paragraph => Element("p", paragraph, "finding")),
            outline.Warnings.Count == 0 ? "" : WarningList(outline.Warnings),
            .. outline.Sections().SelectMany(section => (string[])
                [
                Element("h2", section.Heading),
                .. (section.InReport?.Invoke() ?? section.Blocks).Select(Markup),
                .. section.Figures().Select(Markup),
            ]),
            Element("footer", $"Made by Sbs {Numerals.Version}, the Shortened Bridge Sampler{seed}."),
            "</body></html>\n",
        ];
        return string.Join('\n', lines);
    }

    private static string WarningList(IReadOnlyList<string> warnings)
    {
        bool scrolls = warnings.Count > MostWarningsInFull;
        return "<h2>Warnings</h2>"
            + (scrolls ? Element("p", $"There are {Wording.Count(warnings.Count, "warning")}, and the list scrolls.", "note") : "")
            + $"<ul class=\"warnings{(scrolls ? " long" : "")}\">{string.Concat(warnings.Select(warning => Element("li", warning)))}</ul>";
    }

    /// <summary>All text enters the page here.</summary>
    private static string Element(string tag, string text, string? style = null) =>
        $"<{tag}{(style is null ? "" : $" class=\"{style}\"")}>{WebUtility.HtmlEncode(PlainText.Clean(text))}</{tag}>";

    private static string Markup(Figure figure) =>
        $"<figure id=\"{figure.Id}\">{Element("figcaption", figure.Caption)}\n{string.Concat(Panels(figure))}</figure>";

    /// <summary>An <c>svg</c> element for each panel of a figure.</summary>
    private static IEnumerable<string> Panels(Figure figure) => figure switch
    {
        IntervalFigure intervals => IntervalPlot.Draw(intervals),
        DensityFigure densities => DensityPlot.Draw(densities),
        StackFigure stacks => StackPlot.Draw(stacks),
        MatrixFigure matrix => MatrixPlot.Draw(matrix),
        _ => ChartPlot.Draw((ChartFigure)figure),
    };

    private static string Markup(Block block) => block switch
    {
        Tabular table => Markup(table),
        Facts facts => $"<dl>{string.Concat(facts.Items.Select(fact => Element("dt", fact.Name) + Element("dd", fact.Value)))}</dl>",
        _ => Element("p", ((Prose)block).Text, "note"),
    };

    private static string Markup(Tabular table)
    {
        string Row(string[] cells, string tag) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => Element(tag, cell, table.HoldsWords(column) ? "words" : null)))}</tr>\n";
        bool scrolls = table.Rows.Length > MostRowsInFull;
        return (scrolls ? Element("p", $"The table has {Wording.Count(table.Rows.Length, "row")}, and scrolls.", "note") : "")
            + $"<div class=\"table{(scrolls ? " long" : "")}\"><table><thead>{Row(table.Header, "th")}</thead>"
            + $"<tbody>{string.Concat(table.Rows.Take(MostRows).Select(row => Row(row, "td")))}</tbody></table></div>"
            + (table.Remainder(MostRows) is { } remainder ? Element("p", remainder, "note") : "");
    }
}
