namespace Sbs.Models;

/// <summary>The covariates of class membership as the sampler sees them: centred, and scaled unless the user set the prior.</summary>
internal sealed class ClassCovariates
{
    /// <summary>For one sd of a covariate, in each class. A difference between two classes then has an sd of √2.</summary>
    private const double DefaultPriorSd = 1;

    private readonly Option<double> priorSd;

    public ClassCovariates(SideColumns side, Option<double> priorSd, Scaling[]? first = null)
    {
        Term[] terms = [.. side.Covariates.SelectMany(covariate => covariate.Terms)];
        int[] rows = Array.FindAll(side.Rows, row => side.Chosen.CountAt(row) > 0);
        this.priorSd = priorSd;
        Predictors = Array.ConvertAll(side.Covariates, covariate => covariate.Predictor);
        Names = Array.ConvertAll(terms, term => term.Name);
        Scalings = first ?? Array.ConvertAll(terms, term =>
        {
            var values = rows.Select(row => (term.ValueAt(row), side.Chosen.CountAt(row)));
            var scaling = Scaling.Of(values, term.Name, standardise: true, centre: true, Edition.Current);
            return priorSd.IsSome ? scaling with { Scale = 1 } : scaling;
        });
        Strata = StrataOf(terms, side.Rows);
    }

    public Predictor[] Predictors { get; }

    /// <summary>Of the terms: a column of numbers, or a level against the reference.</summary>
    public string[] Names { get; }

    public Scaling[] Scalings { get; }

    public Strata Strata { get; }

    public string Prior => priorSd.Case is double sd
        ? Invariant.Say($"Each class's coefficient of each covariate: Normal(0, sd {sd:G}), in the data's own units.")
        : Invariant.Say($"Each class's coefficients: Normal(0, sd {DefaultPriorSd}) for a change of one sd in the covariate.");

    /// <summary>The terms that the data cannot judge, since they are the same in every row.</summary>
    public string[] Constant => [.. Names.Where((_, term) => Scalings[term].Constant)];

    /// <summary>For new rows. A missing value is taken to be the mean.</summary>
    public Fin<Strata> Read(Table rows) => Checks.Collect(Predictors.Select(predictor => predictor.Read(rows)))
        .Map(terms => StrataOf([.. terms.SelectMany(term => term)], [.. Enumerable.Range(0, rows.RowCount)]));

    private Strata StrataOf(Term[] terms, int[] rows) => Strata.Of(
        Array.ConvertAll(rows, row => Spans.Tabulate(terms.Length, term =>
            terms[term].ValueAt(row) is var value && double.IsNaN(value) ? 0 : Scalings[term].Apply(value))),
        terms.Length,
        priorSd.IfNone(DefaultPriorSd));
}
