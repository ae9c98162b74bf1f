namespace Sbs.Models;

/// <summary>A regression as the sampler sees it, and the way back from its draws to the data's units.</summary>
internal sealed class RegressionProblem
{
    /// <summary>In standard errors. Small enough for a slope, and large enough that rounding leaves it several digits.</summary>
    private const double DifferenceStep = 1e-3;

    private readonly bool hasDataUnits;

    public RegressionProblem(RegressionModel model, RegressionData data)
    {
        (Model, Data, Priors) = (model, data, model.FirstPriors is { } first ? new(first, data) : new(model, data));
        hasDataUnits = model.PriorSd.IsSome && (model.PriorScale.IsSome || data.Design.Groups.Length == 0);
        Schema = new(data.Design.ParameterNames(model.Family).Select(name => new Variable(name)));
        GroupTerm Term(GroupDesign group, int term) => new(
            group.Grouping.Count,
            data.Codes[term],
            Priors.Groups[term].Columns,
            Spans.Tabulate(group.Width, _ => Priors.Groups[term].Scale),
            group.Pairs.Length > 0);
        static double[]? UnlessAll(double usual, double[]? values) => values.AsSpan().ContainsAnyExcept(usual) ? values : null;
        int width = Priors.Fixed.Columns.Length;
        Mixed = new(
            model.Family.Law(),
            data.Response.Values,
            Priors.Fixed.Columns,
            Spans.Tabulate(width, column => data.Design.Fixed.Constant.Contains(column) ? Priors.Level : 0),
            Spans.Tabulate(width, _ => Priors.Fixed.Scale),
            [.. data.Design.Groups.Select(Term)])
        {
            Trials = UnlessAll(1, data.Response.Trials),
            Offset = UnlessAll(0, data.Offset),
            Counts = UnlessAll(1, data.Counts),
            ScalePrior = Priors.FamilyScale,
            ParameterNames = [.. Schema.Names],
        };
    }

    public RegressionModel Model { get; }

    public RegressionData Data { get; }

    public RegressionPriors Priors { get; }

    public MixedProblem Mixed { get; }

    public Schema Schema { get; }

    /// <summary>The parameters as they are reported.</summary>
    public Point ToPoint(Reals parameters)
    {
        if (hasDataUnits)
        {
            return new(Schema, parameters);
        }

        double[] values = [.. parameters];
        Priors.Fixed.Map.Apply(parameters.AsSpan()).CopyTo(values, 0);
        for (int term = 0; term < Mixed.Terms.Length; term++)
        {
            var spread = values.AsSpan(Mixed.FirstSd(term)..Mixed.FirstSd(term + 1));
            Covariances.Transform(Priors.Groups[term].Map, Data.Design.Groups[term].Pairs, spread);
        }

        return new(Schema, values.AsImmutable());
    }

    /// <summary>The estimates in the data's units, with standard errors by the delta method, which is exact for the coefficients.</summary>
    public Approximation Compare(LaplaceFit laplace)
    {
        var (law, variances) = (laplace.Law, new double[Schema.Names.Length]);
        var estimates = ToPoint(law.Mean).Values;
        for (int axis = 0; axis < variances.Length; axis++)
        {
            double[] moved = [.. law.Mean];
            Spans.AddScaled(moved, DifferenceStep, law.Affine.Axis(axis));
            foreach (var (index, value) in ToPoint(moved.AsImmutable()).Values.Index())
            {
                variances[index] += Math.Pow((value - estimates[index]) / DifferenceStep, 2);
            }
        }

        return new("Laplace", laplace.LogEvidence, random => ToPoint(laplace.Draw(Mixed, random)))
        {
            Moments = index => (estimates[index], Math.Sqrt(variances[index])),
        };
    }
}
