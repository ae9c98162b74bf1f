namespace Sbs.Properties;

/// <summary>Poisson counts whose rate has an Exponential(1) prior: a whole model of which the shell has never heard.</summary>
internal sealed record RateModel(int[] Counts) : Model<RateFit>
{
    /// <summary>Called whenever the approximation is fitted.</summary>
    public Action OnApproximating { get; init; } = () => { };

    internal override Description Describe(Description description) => description.Add("model", "rate").Add("counts", Counts);

    internal override Fin<IRecipe<RateFit>> Prepare(RunContext run) => new RateRecipe(this, run);
}

/// <summary>The particle is the log of the rate.</summary>
internal sealed class RateRecipe(RateModel model, RunContext run) : Recipe<Gaussian, Reals, RateFit>(run)
{
    private readonly Schema schema = new(new Variable("rate"));

    protected override Codec<Gaussian> Codec { get; } =
        new(law => new(StartCodec.ToNumbers(law), []), record => (Gaussian)StartCodec.FromNumbers(record.Numbers));

    protected override Gaussian Approximate(int variant)
    {
        model.OnApproximating();
        double shape = model.Counts.Sum() + 1;
        return Toys.Normal(Math.Log(shape / (model.Counts.Length + 1)), 1 / Math.Sqrt(shape));
    }

    protected override Plan<Reals> PlanFor(int variant, Lazy<Gaussian> approximation) =>
        RealPlans.Direct(new(() => Toys.Bridge(approximation.Value, LogJoint)), dimension: 1, particles: 500);

    protected override RateFit Summarise((Gaussian Approximation, Posterior<Reals> Posterior)[] results, Execution execution)
    {
        var (laplace, posterior) = results[0];
        Point Rate(Reals particle) => new(schema, [Math.Exp(particle[0])]);
        var approximation = new Approximation("Laplace", default, random => Rate(laplace.Sample(random)));
        var contents = new FitContents(Run.Key.Seed, "A Poisson rate", "Laplace", ["Exponential(1) on the rate."], [])
        {
            Reading = new(model.Counts.Length, "count"),
        };
        var summary = FitContents.Summarise(groups: 1, posterior.Select(Rate), approximation, execution);
        return new(contents.With([summary], schema.Names), model.Counts);
    }

    private double LogJoint(Reals particle)
    {
        double rate = Math.Exp(particle[0]);
        return particle[0] + LogPdf.Exponential(rate, 1) + model.Counts.Sum(count => LogPdf.Poisson(count, rate));
    }
}

/// <summary>It has a finding, a field, a table, a figure and a file of its own.</summary>
internal sealed record RateFit : Fit
{
    private readonly int[] counts;

    public RateFit(FitContents contents, int[] counts)
        : base(contents)
    {
        this.counts = counts;
    }

    internal override Outline ToOutline() => new FitOutline(this, "rate")
    {
        Conclusion = [$"Expect {Numerals.Fixed(this["rate"].Mean, 0)} events at a time."],
        Fields = () => new Fields().Whole("events", counts.Sum()),
        Sections = () => [FitOutline.Parameters("The rate", this, ComparedParameter.OfBest(this)), CountsSeen()],
        Sheets = () => [new("residuals.csv", ["name", "count", "residual"], () => counts.Select(Residual))],
    }.Complete();

    private SheetRow Residual(int count, int index) => new([$"=count {index + 1}"], [count, count - this["rate"].Mean]);

    private Section CountsSeen()
    {
        var bars = new BarsMark("seen", Hue.Blue, [.. counts.Select((count, index) => (index + 0.6, index + 1.4, (double)count))]);
        var chart = new Chart(1, Scale.Counting("row", 1, counts.Length), new("count", 0), bars);
        return new("The counts", new Tabular(["", "count"], [["largest", Numerals.Count(counts.Max())]]))
        {
            Figures = () => [new ChartFigure("counts", "Each count.", chart)],
        };
    }
}
