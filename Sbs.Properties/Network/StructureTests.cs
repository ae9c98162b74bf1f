namespace Sbs.Properties;

/// <summary>What a fit says of the groups: in large networks, by the second route, and as a graphon.</summary>
public class StructureTests
{
    /// <summary>Above 10,000 nodes labels are stored packed, and no matrix is made.</summary>
    [Fact]
    public void ALargeSparseNetworkIsFittedStoredAndPredicted()
    {
        var model = new NetworkModel(MadeNetworks.Planted(10_010, 2, 11, 1, seed: 1)) { Groups = 2 };
        var (settings, execution) = (new Settings { Particles = 16, Replicates = 2 }, new Execution { Store = new MemoryStore() });
        var fit = model.Fit(settings, new(1), execution).OrThrow();
        int agreeing = fit.Memberships().Where((chances, node) => chances[0] > 0.5 == (node % 2 == 0)).Count();
        Assert.InRange(Math.Max(agreeing, 10_010 - agreeing), 9950, 10_010);
        Assert.Equal(fit["pi[1]"].Mean, model.Fit(settings, new(1), execution).OrThrow()["pi[1]"].Mean);
        Near.Within(11 / 5005.0, fit.Predict([(0, 2)])[0].TieProbability, 1e-4);
        Assert.Throws<InvalidOperationException>(() => fit.TieProbabilities());
    }

    [Fact]
    public void ManyValuesOfACovariateAreRefusedAtOnceInALargeNetwork()
    {
        var ids = Spans.Tabulate(10_001, node => 1.0 * node);
        var nodes = Table.Of(Column.Of("id", ids), Column.Of("age", ids.Select(Math.Sqrt))).OrThrow();
        var network = Network.FromEdges(Toys.Csv("from,to", "1,2"), new() { Nodes = nodes }).OrThrow();
        var model = new NetworkModel(network) { Covariates = ["absdiff:age"] };
        Assert.Contains("Round the columns", model.Fit(new(), new(1)).Match(_ => "", error => error.Message));
    }

    /// <summary>Chains of the move alone must stay at the bridge's law, which importance sampling from the start gives here.</summary>
    [Fact]
    public void TheGuidedMoveKeepsItsPointOnTheBridge()
    {
        const double Rho = 0.6;
        var sampler = MadeNetworks.Sampler(MadeNetworks.Draw(8, false, false, 3), ["same:kind"], sparse: true, 2, 1.5);
        var (model, random) =
            (new BlockPlans(sampler.Design, sampler.Prior, 2, new(new(), new(1), Execution.Sequential)).Models[0], new Key(2).Open());
        IndependentLabels Component(double lean, double[] alpha) =>
            new(sampler, Spans.Tabulate(16, cell => (cell / 8) == (cell % 2) ? lean : 1 - lean), [0.0], [1.0]) { Alpha = alpha };
        var moves = new BlockMoves(model, new(model, (0.6, Component(0.8, [1, -1, 0.5])), (0.4, Component(0.45, [0, -0.5, 0.3]))));
        var bridge = moves.Adaptive();
        double Feature(Particle<BlockState> particle) => particle.Value.Labels.Count(label => label == particle.Value.Labels[0]);
        var drawn = Spans.Tabulate(40_000, _ => bridge.Draw(random));
        double[] weights = Array.ConvertAll(drawn, particle => Rho * particle.LogAlpha);
        Spans.Softmax(weights);
        var (guided, current) = (moves.Guided(bridge, Rho), drawn[0]);
        var chain = Spans.Tabulate(40_000, _ => current = guided(current, random, new()));
        Near.Within(Spans.Dot(weights, Array.ConvertAll(drawn, Feature)), chain.Average(Feature), 0.05);
        Near.Within(Spans.Dot(weights, Array.ConvertAll(drawn, one => one.LogAlpha)), chain.Average(one => one.LogAlpha), 0.06);
    }

    [Fact]
    public void TheSecondRouteAgreesWhereGroupsAreOftenEmptyAndDoubtsAnEvidenceThatIsTooLow()
    {
        var fit = Toys.Fit(new NetworkModel(MadeNetworks.Planted(40, 2, 12, 0.5, seed: 2)) { Groups = new(1, 3) });
        Assert.True(fit.LogBayesFactorFromEmptyGroups(2).IsNone);
        var (second, two) = (fit.LogBayesFactorFromEmptyGroups(3).IfNone(default(Estimate)), fit.For(2));
        var direct = ModelChoice.LogBayesFactor(fit.For(3).LogEvidence, two.LogEvidence);
        Near.Matches(direct.Value, second, direct.Se);
        Assert.True(fit.Reliable);

        var (draws, lowered) = (two.Posterior, new Estimate(two.LogEvidence.Value - 1, two.LogEvidence.Se));
        var wrong = two with { Posterior = new(draws.Draws, draws.Weights, draws.Batches, lowered, draws.Diagnostics) };
        Assert.Equal([true, false, true], EmptyGroups.Check([fit.For(1), wrong, fit.For(3)], fit.Results)
            .Select(model => model.Diagnostics.Reliable));
    }

    /// <summary>A core of a quarter of the nodes has the highest degree, so it lies at the far end of the interval.</summary>
    [Fact]
    public void TheGraphonShowsTheBlockEffectsInOrderOfDegree()
    {
        var random = new Key(3).Open();
        double[] effects = [-3, -1, 2];
        var edges = from first in Enumerable.Range(0, 120)
                    from second in Enumerable.Range(0, first)
                    where random.Uniform() < Spans.Logistic(effects[(first < 30 ? 1 : 0) + (second < 30 ? 1 : 0)])
                    select $"n{first},n{second}";
        var fit =
            Toys.Fit(new NetworkModel(Network.FromEdges(Toys.Csv(["from,to", .. edges])).OrThrow()) { Groups = new(1, 2) }, Toys.Quick);
        Assert.All([fit.ResidualGraphon(10), fit.ApproximateResidualGraphon(10)], surface =>
        {
            Near.Within(-3, surface[1][4], 0.25);
            Near.Within(-1, surface[9][2], 0.25);
            Near.Within(2, surface[9][9], 0.4);
            Assert.Equal(surface[2][9], surface[9][2], 1e-9);
        });
    }
}
