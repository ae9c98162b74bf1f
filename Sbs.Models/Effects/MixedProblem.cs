namespace Sbs.Models;

/// <summary>
/// A regression as plain numbers, all finite and already checked: η = offset + design·β + the effects of the row's groups.
/// Its parameters are, in order, the coefficients; for each term its sds and then its correlations (0,1), (0,2), …, (1,2), …;
/// and the family's scale if it has one.
/// </summary>
/// <param name="Family">The law of a response.</param>
/// <param name="Response">y for each row; for the binomial family, the successes.</param>
/// <param name="Design">The fixed design, by column and then by row. It may have no column if there is another parameter.</param>
/// <param name="PriorMeans">The mean of each coefficient's independent normal prior.</param>
/// <param name="PriorSds">Its sd.</param>
/// <param name="Terms">The grouping terms; there may be none.</param>
internal sealed record MixedProblem(
    Family Family, double[] Response, double[][] Design, double[] PriorMeans, double[] PriorSds, GroupTerm[] Terms)
{
    /// <summary>The trials of each row; null for one each.</summary>
    public double[]? Trials { get; init; }

    /// <summary>Null for none.</summary>
    public double[]? Offset { get; init; }

    /// <summary>How many times each row occurred, in the same groups; null for once each.</summary>
    public double[]? Counts { get; init; }

    /// <summary>The scale of the half-normal prior on the family's own scale.</summary>
    public double ScalePrior { get; init; } = 1;

    public int Rows => Response.Length;

    public int Coefficients => Design.Length;

    /// <summary>The parameters that are not coefficients.</summary>
    public int VarianceCount => ParameterCount - Coefficients;

    public int ParameterCount => FirstSd(Terms.Length) + (Family.ScaleName is null ? 0 : 1);

    /// <summary>What a warning calls each parameter.</summary>
    public IReadOnlyList<string> ParameterNames
    {
        get => field ?? Spans.Tabulate(ParameterCount, index => Invariant.Say($"parameter {index + 1}"));
        init;
    }

    /// <summary>Where a term's sds begin among the parameters. Its correlations follow them.</summary>
    public int FirstSd(int term)
    {
        int first = Coefficients;
        foreach (var earlier in Terms.AsSpan(0, term))
        {
            first += earlier.Width + earlier.Correlations;
        }

        return first;
    }

    /// <summary>The family's scale among these parameters; 1 if it has none.</summary>
    public double ScaleIn(Reals parameters) => Family.ScaleName is null ? 1 : parameters[^1];

    /// <summary>η for each row.</summary>
    public double[] LinearPredictors(EffectDraw draw)
    {
        var etas = new double[Rows];
        AddPredictors(draw, 0, etas);
        return etas;
    }

    /// <summary>Adds η for the rows from one on.</summary>
    public void AddPredictors(EffectDraw draw, int first, Span<double> etas)
    {
        if (Offset is not null)
        {
            Spans.AddScaled(etas, 1, Offset.AsSpan(first));
        }

        for (int column = 0; column < Coefficients; column++)
        {
            Spans.AddScaled(etas, draw.Parameters[column], Design[column].AsSpan(first));
        }

        for (int index = 0; index < draw.Effects.Length; index++)
        {
            var (term, effects) = (Terms[index], draw.Effects[index]);
            for (int column = 0; column < term.Width; column++)
            {
                for (int row = first; row < first + etas.Length; row++)
                {
                    etas[row - first] += term.Columns[column][row] * effects[(term.LevelOf[row] * term.Width) + column];
                }
            }
        }
    }

    /// <summary>The coefficients that lie so many prior sds from their prior means.</summary>
    public Reals FromStandard(Reals theta) =>
        Spans.Tabulate(theta.Length, index => PriorMeans[index] + (PriorSds[index] * theta[index])).AsImmutable();
}
