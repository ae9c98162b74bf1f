namespace Sbs.Models;

/// <summary>
/// A design on the scale where default priors are set. Each column is freed of the lower terms that it is built on, and divided by the
/// spread of its parts. For plain predictors that is <see cref="Scaling"/>. For products and powers, centring alone would not do:
/// year:treated and year² change with the origin of the year, and what is left of them after the lower terms does not.
/// </summary>
internal sealed class StandardDesign
{
    private readonly ModelFrame frame;
    private readonly double[] counts;
    private readonly bool isCentred;
    private readonly Dictionary<Part, Spread> spreads = [];

    /// <summary>The designs of the data's units and of the standard scale give one linear predictor: X·Unscaled(θ) = Columns·θ.</summary>
    /// <param name="matrix">The columns.</param>
    /// <param name="frame">Their values.</param>
    /// <param name="counts">How many times each row occurred.</param>
    /// <param name="mayMix">False if each column must keep its own meaning, as with uncorrelated effects. It is then only scaled.</param>
    public StandardDesign(ModelMatrix matrix, ModelFrame frame, double[] counts, bool mayMix)
    {
        (this.frame, this.counts, isCentred) = (frame, counts, mayMix && matrix.Constant.Length > 0);
        var (columns, made) = (matrix.Columns, new Combination[matrix.Columns.Length]);
        Combination Raw(double[] values, params int[] summed) =>
            new(values, Spans.Tabulate(made.Length, index => summed.Contains(index) ? 1.0 : 0));
        Array.ForEach(matrix.Constant, index => made[index] = Raw(frame.Of(columns[index]), index));
        var constant = Raw(frame.Of(new DesignColumn(-1, [])), matrix.Constant);
        List<(Column[] Sources, int[] Members)> done = [];
        foreach (int[] term in SimplestFirst(matrix))
        {
            var sources = columns[term[0]].Sources;
            var lower = done.Where(other => mayMix && other.Sources.All(sources.Contains)).SelectMany(other => other.Members);
            var projection = new Projection(counts);
            lower.Select(index => made[index]).Prepend(constant).Skip(isCentred ? 0 : 1).ToList().ForEach(projection.Add);
            foreach (int index in term.Except(matrix.Constant))
            {
                var rest = projection.Remainder(Raw(frame.Of(columns[index]), index));
                made[index] = rest.Times(1 / ScaleOf(columns[index], projection.Size(rest.Values)));
            }

            done.Add((sources, term));
        }

        Columns = Array.ConvertAll(made, column => column.Values);
        Map = new(Array.ConvertAll(made, column => column.Shares));
    }

    public double[][] Columns { get; }

    /// <summary>From coefficients of <see cref="Columns"/> to those in the data's units.</summary>
    public CoefficientMap Map { get; }

    /// <summary>A line for the priors, if that of a rare value was capped.</summary>
    public IEnumerable<string> Caps(double unit) =>
        Scaling.DescribeCap(spreads.Keys.Select(part => part.Name), spreads.Values.Select(spread => spread.Scaling), unit);

    /// <summary>The columns of each term: the constant, then by degree, with plain columns before functions of them.</summary>
    private static IEnumerable<int[]> SimplestFirst(ModelMatrix matrix) => Enumerable.Range(0, matrix.Columns.Length)
        .OrderBy(index => !matrix.Constant.Contains(index))
        .ThenBy(index => matrix.Columns[index].Parts.Length)
        .ThenBy(index => matrix.Columns[index].Parts.Count(part => part.Quantity.Kind != QuantityKind.Column))
        .GroupBy(index => matrix.Columns[index].Term)
        .Select(term => term.ToArray());

    /// <summary>The product of its parts' spreads. Those with two values are capped together, as one of them is by itself.</summary>
    private double ScaleOf(DesignColumn column, double remainder)
    {
        if (column.Parts is [var only] && SpreadOf(only) is { Range: null } own && remainder > 0)
        {
            spreads[only] = own with { Scale = remainder };
        }

        double measured = 1, twoValued = 1, least = Scaling.LeastShareOfRange;
        foreach (var spread in column.Parts.Select(SpreadOf))
        {
            (measured, twoValued, least) = spread.Range is { } range
                ? (measured, twoValued * spread.Scale, least * range)
                : (measured * spread.Scale, twoValued, least);
        }

        return measured * Math.Max(twoValued, least);
    }

    private Spread SpreadOf(Part part)
    {
        if (!spreads.TryGetValue(part, out var spread))
        {
            double[] values = frame.Of(part);
            var scaling = Scaling.Of(values.Zip(counts), part.Name, standardise: true, isCentred, Edition.Current);
            double low = values.Min(), high = values.Max();
            bool hasTwo = low < high && Array.TrueForAll(values, value => value == low || value == high);
            spreads[part] = spread = new(scaling, scaling.Scale, hasTwo ? high - low : null);
        }

        return spread;
    }

    /// <param name="Scaling">That of the part as a predictor by itself.</param>
    /// <param name="Scale">Its sd, or that of what the lower terms leave of it.</param>
    /// <param name="Range">Between its two values; null if it has more or fewer.</param>
    private sealed record Spread(Scaling Scaling, double Scale, double? Range);
}
