namespace Sbs.Models;

/// <summary>
/// Simulates a table with standard normal predictors <c>x1</c>, <c>x2</c>, … and a response <c>y</c>, without an intercept.
/// </summary>
public sealed record LogisticSimulator
{
    /// <summary>The number of rows.</summary>
    public int Rows { get; init; } = 200;

    /// <summary>The number of predictors, unless <see cref="Coefficients"/> are given.</summary>
    public int Predictors { get; init; } = 4;

    /// <summary>The sd of the normal prior that the coefficients are drawn from.</summary>
    public double PriorSd { get; init; } = 1;

    /// <summary>The true coefficients; when empty, they are drawn from the prior.</summary>
    public IReadOnlyList<double> Coefficients { get; init => field = [.. value]; } = [];

    /// <summary>One data set.</summary>
    public Fin<Simulation<Table>> Draw(Key key) => Failures.All(
        Checks.Between(Rows, 1, 1e8, "The number of rows"),
        Checks.Between(Predictors, 1, 2000, "The number of predictors"),
        Checks.Between(PriorSd, 0, 1e50, "The prior sd"),
        Failures.Require(Coefficients.All(double.IsFinite), "The coefficients must be finite.")).Bind(_ =>
    {
        var random = key.Open();
        double[] beta = Coefficients.Count > 0 ? [.. Coefficients] : Spans.Tabulate(Predictors, _ => PriorSd * random.Normal());
        var linear = new double[Rows];
        var columns = Spans.Tabulate(beta.Length, index =>
        {
            double[] values = Spans.Tabulate(Rows, _ => random.Normal());
            Spans.AddScaled(linear, beta[index], values);
            return Column.Of($"x{index + 1}", values);
        });
        var response = Column.Of("y", Array.ConvertAll(linear, eta => random.Uniform() < Spans.Logistic(eta) ? 1.0 : 0));
        return Table.Of([.. columns, response]).Map(table =>
        {
            var schema = new Schema(columns.Select(column => new Variable(column.Name)));
            return new Simulation<Table>(table, new Point(schema, [.. beta]), []);
        });
    });

    /// <summary>
    /// One trial for <see cref="Calibration.Check"/>: simulates, fits under the same prior, and ranks each coefficient under the
    /// sampler and under variational Bayes.
    /// </summary>
    public Fin<IReadOnlyList<Rank>> Trial(Settings settings, Key key, Execution? execution = null) =>
        from simulation in Draw(key.Split("data"))
        let model = new LogisticModel(simulation.Data, "y")
        {
            Intercept = false,
            PriorSd = PriorSd,
            Event = "1",
            Start = StartFrom.Variational,
        }
        from fit in model.Fit(settings, key, execution)
        select simulation.Ranks(fit.Best, simulation.Truth.Names, key);
}
