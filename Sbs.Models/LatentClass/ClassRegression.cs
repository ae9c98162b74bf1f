using MathNet.Numerics;

namespace Sbs.Models;

/// <summary>
/// Covariates on membership: P(class k | x) ∝ π_k exp(β_k·x), with every β_k ~ N(0, S²). The coefficients stand class by class
/// at the end of a point. Tables are by class and stratum.
/// </summary>
internal sealed class ClassRegression
{
    private readonly Patterns patterns;
    private readonly int groups;
    private readonly double priorSd;

    public ClassRegression(Patterns patterns, Strata strata, int groups, double priorWeights)
    {
        (this.patterns, this.groups, priorSd, Terms) = (patterns, groups, strata.PriorSd, strata.Terms);
        Design = new(strata.Values.Length, Terms, (row, term) => strata.Values[row][term]);
        Counts = new double[Design.PaddedRows];
        AddByStratum(patterns.Counts, Counts);
        Steps = new(this, patterns, groups, priorWeights, priorSd);
    }

    public ClassRegressionSteps Steps { get; }

    /// <summary>The covariates of each stratum.</summary>
    public PanelMatrix Design { get; }

    /// <summary>The respondents in each stratum, padded with zeros.</summary>
    public double[] Counts { get; }

    public int Terms { get; }

    /// <summary>The number of coefficients.</summary>
    public int Length => groups * Terms;

    private int Stride => Counts.Length;

    public double LogPrior(ReadOnlySpan<double> point) =>
        (-Spans.Dot(point[^Length..], point[^Length..]) / (2 * priorSd * priorSd)) - (Length * (Math.Log(priorSd) + Constants.LogSqrt2Pi));

    public double[] DrawPrior(RandomSource random) => Spans.Tabulate(Length, _ => priorSd * random.Normal());

    /// <summary>Turns each pattern's log π_k, within a table by class and pattern, into its log P(class k | x).</summary>
    public void Adjust(ReadOnlySpan<double> point, Span<double> scores)
    {
        using var scratch = new Scratch<double>((groups + 1) * Stride);
        LogChances(point, scratch.Span);
        for (int group = 0; group < groups; group++)
        {
            var own = scores.Slice(group * patterns.Counts.Length, patterns.Count);
            var logs = scratch.Span.Slice(group * Stride, Stride);
            double logWeight = point[group * patterns.Width];
            for (int pattern = 0; pattern < own.Length; pattern++)
            {
                own[pattern] += logs[patterns.StratumOf[pattern]] - logWeight;
            }
        }
    }

    /// <summary>The share of all respondents that the covariates give each class.</summary>
    public double[] Shares(ReadOnlySpan<double> point)
    {
        double[] expected = Expected(point);
        return Spans.Tabulate(groups, group => Spans.Sum(expected.AsSpan(group * Stride, Stride)) / patterns.Total);
    }

    /// <summary>
    /// Given the respondents of each class and pattern, corrects the slopes of the log joint in each log π_k, which hold the sizes
    /// of the classes, and writes those in β.
    /// </summary>
    public void AddSlopes(ReadOnlySpan<double> point, ReadOnlySpan<double> members, Span<double> slopes)
    {
        double[] expected = Expected(point), sums = Sums(members);
        for (int group = 0; group < groups; group++)
        {
            var own = expected.AsSpan(group * Stride, Stride);
            slopes[group * patterns.Width] -= Spans.Sum(own);
            Design.AddTransposed(own, -1, sums.AsSpan(group * Terms, Terms), 0);
        }

        Spans.AddScaled(sums, -1 / (priorSd * priorSd), point[^Length..]);
        sums.CopyTo(slopes[^Length..]);
    }

    /// <summary>Fills a table with log P(class | x), and one more row with the log of its normaliser.</summary>
    public void LogChances(ReadOnlySpan<double> point, Span<double> table)
    {
        using var scratch = new Scratch<double>(2 * Stride);
        Span<double> top = table.Slice(groups * Stride, Stride), sum = scratch.Span[..Stride], term = scratch.Span.Slice(Stride, Stride);
        top.Fill(double.NegativeInfinity);
        for (int group = 0; group < groups; group++)
        {
            var row = table.Slice(group * Stride, Stride);
            double logWeight = point[group * patterns.Width];
            Design.Multiply(point[^Length..][(group * Terms)..], row);
            for (int stratum = 0; stratum < row.Length; stratum++)
            {
                row[stratum] += logWeight;
                top[stratum] = double.MaxNative(top[stratum], row[stratum]);
            }
        }

        sum.Clear();
        for (int group = 0; group < groups; group++)
        {
            table.Slice(group * Stride, Stride).CopyTo(term);
            Spans.AddScaled(term, -1, top);
            Simd.Exp(term);
            Spans.AddScaled(sum, 1, term);
        }

        Simd.Log(sum);
        Spans.AddScaled(top, 1, sum);
        for (int group = 0; group < groups; group++)
        {
            Spans.AddScaled(table.Slice(group * Stride, Stride), -1, top);
        }
    }

    /// <summary>The respondents that the covariates alone give each class and stratum.</summary>
    public double[] Expected(ReadOnlySpan<double> point)
    {
        var table = new double[(groups + 1) * Stride];
        LogChances(point, table);
        Simd.Exp(table.AsSpan(0, groups * Stride));
        for (int group = 0; group < groups; group++)
        {
            Spans.Multiply(table.AsSpan(group * Stride, Stride), Counts, table.AsSpan(group * Stride, Stride));
        }

        return table;
    }

    /// <summary>For each class, the sum of its respondents' covariates.</summary>
    public double[] Sums(ReadOnlySpan<double> members)
    {
        double[] sums = new double[Length], byStratum = new double[Stride];
        for (int group = 0; group < groups; group++)
        {
            Array.Clear(byStratum);
            AddByStratum(members[(group * patterns.Counts.Length)..], byStratum);
            Design.AddTransposed(byStratum, 1, sums.AsSpan(group * Terms, Terms), 0);
        }

        return sums;
    }

    private void AddByStratum(ReadOnlySpan<double> byPattern, double[] byStratum)
    {
        for (int pattern = 0; pattern < patterns.Count; pattern++)
        {
            byStratum[patterns.StratumOf[pattern]] += byPattern[pattern];
        }
    }

    /// <summary>
    /// The total of some weights on the strata, the covariates' mean under them, and the weighted sums of squares about it.
    /// </summary>
    public (double Total, double[] Mean, double[] Scatter) Scatter(ReadOnlySpan<double> weights)
    {
        double total = Math.Max(Spans.Sum(weights), 1e-200);
        double[] mean = new double[Terms], scatter = new double[Terms * Terms], weighted = new double[Stride];
        Design.AddTransposed(weights, 1 / total, mean, 0);
        for (int term = 0; term < Terms; term++)
        {
            for (int stratum = 0; stratum < Design.Rows; stratum++)
            {
                weighted[stratum] = weights[stratum] * (Design[stratum, term] - mean[term]);
            }

            Design.AddTransposed(weighted, 1, scatter.AsSpan(term * Terms, Terms), 0);
        }

        return (total, mean, scatter);
    }
}
