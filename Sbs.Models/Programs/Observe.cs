namespace Sbs.Models;

/// <summary>The statements of a program that bring in data. Each gives the data back, for later statements to use.</summary>
public static class Observe
{
    /// <summary>How far shares that were rounded in a file may sum from 1.</summary>
    private const double SumTolerance = 1e-6;

    /// <summary>Data with any law.</summary>
    /// <param name="name">Its name in messages and in simulated data.</param>
    /// <param name="data">A number or an array. Under a law of vectors, each row of a matrix is one observation.</param>
    /// <param name="law">The law of each value, or of each row.</param>
    public static ProgramModel<Expr> From(string name, Expr data, Law law)
    {
        if (data.Values is not { } values)
        {
            throw Mistake.Of($"The values of {Wording.Quote(name)} must be data, and {data} depends on a parameter.");
        }

        if (Shape.Common(law.Shape, data.Shape) != data.Shape)
        {
            throw Mistake.Of($"The shapes do not fit in {Wording.Quote(name)}: its data are {data.Shape}, and {law} is for {law.Shape}.");
        }

        var site = new Observation(name, Expr.Unknown(name, data.Shape), law, values);
        Check(site, law, data);
        return new([site], site.Value);
    }

    /// <summary>Short for <see cref="From"/> with <see cref="Law.Normal"/>.</summary>
    public static ProgramModel<Expr> Normal(string name, Expr data, Expr mean, Expr sd) => From(name, data, Law.Normal(mean, sd));

    /// <summary>
    /// A log likelihood of your own, with one value for each observation. The evidence is right only if it has every constant, and the
    /// program cannot simulate data.
    /// </summary>
    public static ProgramModel<Expr> LogLikelihood(string name, Expr values) => new([new Observation(name, values, null, [])], values);

    private static void Check(Observation site, Law law, Expr data)
    {
        // A bound that depends on parameters is part of the density.
        var support = law.Support.Known;
        double[] inside = support.Holds(data).Values!;
        for (int index = 0; index < inside.Length; index++)
        {
            double value = site.Data[index];
            string? problem = !double.IsFinite(value) ? "is not a finite number. Leave out what is missing"
                : support.IsDiscrete && !double.IsInteger(value) ? $"is not a whole number, as {law} needs"
                : inside[index] == 0 ? $"is impossible under {law}, whose values lie between {support.Lower} and {support.Upper}"
                : null;
            if (problem is not null)
            {
                throw Mistake.Of(Invariant.Say($"The value {value} at index {index} of {Wording.Quote(site.Name)} {problem}."));
            }
        }

        double[] ones = support.Variate switch
        {
            Variate.Shares => Expr.RowSums(data).Values!,
            Variate.CorrelationMatrix => Expr.Diagonal(data).Values!,
            _ => [],
        };
        if (!law.IsProper || Array.Exists(ones, one => Math.Abs(one - 1) > SumTolerance))
        {
            throw Mistake.Of($"{Wording.Quote(site.Name)} cannot come from {law}. Data need a proper law, shares must sum to 1, "
                + "and a correlation matrix has 1 on its diagonal.");
        }

        _ = site.LogLikelihoods();
    }
}
