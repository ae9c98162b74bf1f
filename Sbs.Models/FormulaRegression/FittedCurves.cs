namespace Sbs.Models;

/// <summary>Draws the fitted mean against each predictor, beside the data.</summary>
internal sealed class FittedCurves
{
    private const int MostPanels = 6;

    /// <summary>Points of a curve, bins of the data, and levels in all.</summary>
    private const int GridPoints = 25, Bins = 12, MostLevels = 32;

    /// <summary>A factor with more levels gets no curve for each. Grey is for the bands.</summary>
    private static readonly ImmutableArray<Hue> Hues = [Hue.Blue, Hue.Orange, Hue.Green, Hue.Pink];

    private readonly RegressionData data;
    private readonly FittedMeans means;

    /// <summary>The predictors' columns that hold more than two numbers.</summary>
    private readonly (Column Column, double[] Values)[] axes;

    public FittedCurves(RegressionFit fit)
    {
        (data, means) = (fit.Problem.Data, new(fit));
        var factors = data.Design.Formula.Predictors
            .Where(quantity => quantity.Kind != QuantityKind.Truth && !data.Design.Predictors[quantity.Spelling].Levels.IsEmpty);
        axes =
        [
            .. data.Design.Formula.PredictorColumns.Except(factors.SelectMany(factor => factor.Columns))
                .Select(column => (column, Values: Array.ConvertAll(data.Rows, row => column.Cells[row].Number)))
                .Where(axis => !axis.column.Cells.HasWords && axis.Values.Distinct().Skip(2).Any()),
        ];
    }

    /// <summary>A curve for each quantity, and a mean for each level.</summary>
    public IEnumerable<Figure> OfPopulation()
    {
        const string Meaning = "the mean response if every row had this value of the predictor, and kept its other values and its groups.";
        if (axes.Length > 0)
        {
            yield return new ChartFigure(
                "curves",
                $"Fitted curves with 95% bands: {Meaning} Dots are means of the data, which the other predictors also move.",
                [.. axes.Take(MostPanels).Select((axis, index) => Panel(index + 1, axis.Column, axis.Values))]);
        }

        var levels = data.Design.Formula.PredictorColumns.Except(axes.Select(axis => axis.Column)).Take(MostPanels)
            .Select(column => (Column: column, Rows: ByValue(column)))
            .Where(factor => factor.Rows.Length is > 1 and <= MostLevels);
        (string Label, Whisker Fitted, double Observed)[] shown =
        [
            .. from factor in PlainText.Fitting(levels, MostLevels, factor => factor.Rows.Length)
               let fittedIf = means.FittedIf(means.Rows, factor.Column)
               from rows in factor.Rows
               let value = means.Text(factor.Column, rows[0])
               from fitted in fittedIf(value).ToSeq()
               select ($"{factor.Column.Name}={value}", fitted, means.Average(rows, means.Observed)),
        ];
        if (shown.Length > 0)
        {
            Whisker[] fitted = [.. shown.Select(level => level.Fitted)];
            Whisker[] observed = [.. shown.Select(level => new Whisker(level.Observed, level.Observed, level.Observed))];
            yield return new IntervalFigure(
                "levels",
                $"Fitted means with 95% intervals: {Meaning}",
                means.Scale,
                Array.ConvertAll(shown, level => level.Label),
                [("fitted", fitted), ("mean of the data", observed)]);
        }
    }

    /// <summary>Some groups of the first factor against the first quantity, if it varies within them.</summary>
    public IEnumerable<Figure> OfGroups()
    {
        if (data.Codes is not [var codes, ..] || axes is not [var (column, values), ..])
        {
            yield break;
        }

        var grouping = data.Design.Groups[0].Grouping;
        var varying = means.Rows.GroupBy(row => codes[row]).Where(rows => rows.Any(row => values[row] != values[rows.First()]))
            .OrderBy(rows => rows.Average(means.Observed)).ToArray();
        int count = Math.Min(varying.Length, MostPanels);
        var groups = Spans.Tabulate(count, index =>
        {
            var rows = varying[(long)index * (varying.Length - 1) / Math.Max(1, count - 1)];
            int[][] bins = Binned([.. rows], values);
            var curve = Array.ConvertAll(bins, bin => (means.Average(bin, row => values[row]), means.Fitted(bin)));
            string title = PlainText.Shorten($"{grouping.Name}={grouping.Label(rows.Key)}", 24);
            return (Title: title, Band: Band(curve), Line: Line(null, Hue.Blue, curve), Dots: Dots(Hue.Blue, bins, values));
        });

        // Panels with the same axes can be compared at a glance.
        Vertex[] all = [.. groups.SelectMany(group => (Vertex[])[.. group.Band.Upper, .. group.Band.Lower, .. group.Dots.Vertices])];
        if (count > 0)
        {
            var (across, up) = (Covering(new(column.Name), all.Select(at => at.X)), Covering(means.Scale, all.Select(at => at.Y)));
            string which = count < grouping.Count ? $"{count} of the {Numerals.Count(grouping.Count)} groups" : "the groups";
            yield return new ChartFigure(
                "group-curves",
                $"The fitted means of {which} of {Wording.Quote(grouping.Name)}, from lowest to highest, with 95% bands and their data.",
                [.. groups.Select((one, index) => new Chart(index + 1, across, up, one.Band, one.Line, one.Dots) { Title = one.Title })])
            {
                PerLine = 3,
                Height = 240,
            };
        }
    }

    private static Scale Covering(Scale scale, IEnumerable<double> values) => (values.Min(), values.Max()) is var (low, high) && low < high
        ? scale with { Low = low - ((high - low) / 20), High = high + ((high - low) / 20) }
        : scale;

    private static BandMark Band((double X, Whisker Y)[] curve) =>
        new(null, [.. curve.Select(at => new Vertex(at.X, at.Y.High))], [.. curve.Select(at => new Vertex(at.X, at.Y.Low))]);

    private static LineMark Line(string? name, Hue hue, (double X, Whisker Y)[] curve) =>
        new(name, hue, [.. curve.Select(at => new Vertex(at.X, at.Y.Centre))], 2);

    /// <summary>A bin for each value if there are few, and otherwise bins with about as many rows each.</summary>
    private static int[][] Binned(int[] rows, double[] values)
    {
        double[] sorted = [.. rows.Select(row => values[row]).Order()];
        double[] edges = sorted.Distinct().Skip(Bins).Any()
            ? [.. Enumerable.Range(0, Bins).Select(bin => sorted[(long)bin * sorted.Length / Bins]).Distinct()]
            : [.. sorted.Distinct()];
        var bins = rows.GroupBy(row => Array.FindLastIndex(edges, edge => edge <= values[row]));
        return [.. bins.OrderBy(bin => bin.Key).Select(bin => bin.ToArray())];
    }

    /// <summary>The rows that have each value of a column, in the order of its levels.</summary>
    private int[][] ByValue(Column column) => data.Table.Categories(column).Match<int[][]>(
        Succ: factor => [.. means.Rows.GroupBy(row => factor.Codes[data.Rows[row]]).OrderBy(rows => rows.Key).Select(Enumerable.ToArray)],
        Fail: _ => []);

    /// <summary>A curve for each value of the first column with few values that this one interacts with.</summary>
    private Chart Panel(int number, Column column, double[] values)
    {
        var partner = data.Design.Fixed.Columns.Select(one => one.Sources).Where(sources => sources.Contains(column))
            .SelectMany(sources => sources).Distinct()
            .FirstOrDefault(other => other != column && Factors.CountValues(other, Hues.Length) <= Hues.Length);
        var curves = (partner is null ? [means.Rows] : ByValue(partner)).Zip(Hues, (rows, hue) => (
            Name: partner is null ? null : $"{partner.Name}={means.Text(partner, rows[0])}",
            Hue: hue,
            Rows: rows,
            Points: Curve(column, values, rows))).ToArray();
        return new(
            number,
            new(column.Name),
            means.Scale,
            [
                .. curves.Select(curve => Band(curve.Points)),
                .. curves.Select(curve => Line(curve.Name, curve.Hue, curve.Points)),
                .. curves.Select(curve => Dots(curve.Hue, Binned(curve.Rows, values), values)),
            ]);
    }

    /// <summary>It passes through values that occur, and leaves out one at which some function has no value.</summary>
    private (double X, Whisker Y)[] Curve(Column column, double[] values, int[] rows)
    {
        double[] occurring = [.. rows.Select(row => values[row]).Distinct().Order()];
        double Nearest(int step)
        {
            int at = Array.BinarySearch(occurring, double.Lerp(occurring[0], occurring[^1], step / (GridPoints - 1.0)));
            return occurring[Math.Min(occurring.Length - 1, at < 0 ? ~at : at)];
        }

        var fittedIf = means.FittedIf(rows, column);
        return
        [
            .. from x in Enumerable.Range(0, GridPoints).Select(Nearest).Distinct()
               from y in fittedIf(Invariant.Say($"{x}")).ToSeq()
               select (x, y),
        ];
    }

    private LineMark Dots(Hue hue, int[][] bins, double[] values)
    {
        Vertex Centre(int[] bin) => new(means.Average(bin, row => values[row]), means.Average(bin, means.Observed));
        return new(null, hue, Array.ConvertAll(bins, Centre), 0, Symbol.Dot);
    }
}
