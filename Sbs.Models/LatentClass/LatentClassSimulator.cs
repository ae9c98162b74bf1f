namespace Sbs.Models;

/// <summary>
/// Draws parameters from the prior, and from them a table of items <c>q1</c>, <c>q2</c>, … with levels 0, 1, …. The defaults are
/// the paper's design.
/// </summary>
public sealed record LatentClassSimulator
{
    /// <summary>The number of respondents.</summary>
    public int Rows { get; init; } = 100;

    /// <summary>The number of items.</summary>
    public int Items { get; init; } = 10;

    /// <summary>The number of levels of each item.</summary>
    public int Levels { get; init; } = 2;

    /// <summary>The number of classes.</summary>
    public int Groups { get; init; } = 2;

    /// <summary>The shape of the Dirichlet prior on the class weights.</summary>
    public double PriorWeights { get; init; } = 2;

    /// <summary>The shape of the Dirichlet prior on the answers.</summary>
    public double PriorItems { get; init; } = 2;

    /// <summary>One data set.</summary>
    public Fin<Simulation<Table>> Draw(Key key) => Failures.All(
        Checks.Between(Rows, 1, 1e8, "The number of rows"),
        Checks.Between(Items, 1, 1e5, "The number of items"),
        Checks.Between(Levels, 2, 100, "The number of levels"),
        ((GroupRange)Groups).Check(),
        Checks.Shape(PriorWeights, "weights"),
        Checks.Shape(PriorItems, "items")).Bind(_ =>
    {
        var random = key.Open();
        double[] weights = Dirichlets.Draw(Spans.Tabulate(Groups, _ => PriorWeights), random);
        double[][] profiles = Spans.Tabulate(Groups * Items, _ => Dirichlets.Draw(Spans.Tabulate(Levels, _ => PriorItems), random));
        int[] labels = Spans.Tabulate(Rows, _ => random.Category(weights));
        var truth = new Point(
            ClassPosterior.SchemaOf(Groups, Items * Levels),
            [.. weights, .. profiles.SelectMany(profile => profile), Spans.Dot(weights, weights)]);
        double[] Answers(int item) => Array.ConvertAll(labels, label => (double)random.Category(profiles[(label * Items) + item]));
        return Table.Of(Spans.Tabulate(Items, item => Column.Of($"q{item + 1}", Answers(item))))
            .Map(table => new Simulation<Table>(table, truth, labels.AsImmutable()));
    });

    /// <summary>
    /// One trial for <see cref="Calibration.Check"/>: simulates, fits under the same prior, and ranks Σπ² under the sampler and
    /// under variational Bayes, and the unrelabelled π₁.
    /// </summary>
    /// <remarks>A fit knows only the levels that it sees, so with more than two use enough rows for each to appear.</remarks>
    public Fin<IReadOnlyList<Rank>> Trial(Settings settings, Key key, Execution? execution = null) =>
        from simulation in Draw(key.Split("data"))
        let model = new LatentClassModel(simulation.Data) { Groups = Groups, PriorWeights = PriorWeights, PriorItems = PriorItems }
        from fit in model.Fit(settings, key, execution)
        select (IReadOnlyList<Rank>)
        [
            .. simulation.Ranks(fit.Best, [ClassPosterior.Concentration], key),
            fit.Unrelabelled(Groups).Rank("SBS pi[1]", point => point["pi[1]"], simulation.Truth["pi[1]"]),
        ];
}
