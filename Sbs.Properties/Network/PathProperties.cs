using FsCheck.Xunit;

namespace Sbs.Properties;

/// <summary>The sparse path and the dense one, against each other and against the likelihood written out pair by pair.</summary>
public class PathProperties
{
    private static readonly string[][] Terms = [[], ["same:kind"], ["same:kind", "sum:rank"], ["near", "sum:rank"]];

    [Property(Replay = "(3,7)", MaxTest = 60)]
    public void BothPathsMakeTheSameMoves(bool directed, bool counts, byte terms, byte order, int seed)
    {
        var network = MadeNetworks.Draw(9 + (order % 13), directed, counts, seed);
        BlockState Walk(bool sparse)
        {
            var sampler = MadeNetworks.Sampler(network, Terms[terms % Terms.Length], sparse, 1 + (order % 11), 1.5);
            var random = new Key(seed).Open();
            var forth = sampler.Sweep(sampler.SamplePrior(random), 0.6, backwards: false, random, sweeps: 2);
            return sampler.Sweep(forth, 1, backwards: true, random, sweeps: 2);
        }

        var (sparse, dense) = (Walk(true), Walk(false));
        Assert.Equal<byte>(dense.Labels, sparse.Labels);
        double[] Numbers(BlockState state) => [.. state.Beta, .. state.Alpha, state.LogLikelihood, state.LogConditional];
        Assert.Equal(Numbers(dense), Numbers(sparse), (left, right) => Math.Abs(left - right) < 1e-6 * (1 + Math.Abs(left)));
    }

    /// <summary>A large scale makes products overflow and totals lose their small terms, and 300 nodes need more than one chunk.</summary>
    [Theory]
    [InlineData(false, false, 9, 1)]
    [InlineData(true, false, 9, 1)]
    [InlineData(true, false, 9, 150)]
    [InlineData(false, false, 9, 1500)]
    [InlineData(false, false, 300, 4)]
    [InlineData(false, false, 300, 12)]
    [InlineData(false, false, 300, 60)]
    [InlineData(false, true, 9, 1)]
    [InlineData(true, true, 12, 1)]
    [InlineData(true, true, 300, 0.3)]
    public void TheLikelihoodAndTheLabelUpdateAreThoseOfThePlainFormula(bool directed, bool counts, int nodes, double scale)
    {
        var network = MadeNetworks.Draw(nodes, directed, counts, 2);
        foreach (bool sparse in new[] { false, true })
        {
            var sampler = MadeNetworks.Sampler(network, Terms[3], sparse, 3, scale);
            AssertPlain(sampler, sampler.SamplePrior(new Key(3).Open()), node: 4);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AHugeEffectOfABlockWithoutPairsDisturbsNoOther(bool sparse)
    {
        var sampler = MadeNetworks.Sampler(MadeNetworks.Draw(9, false, true, 2), Terms[1], sparse, 2, 100);
        AssertPlain(sampler, sampler.State([0, 0, 0, 0, 1, 0, 0, 0, 0], [0.3], [0.1, 0.2, 200]), node: 4);
    }

    /// <summary>The search for a mode ends many sds from it in a large block, and leaves the rest to the third derivative.</summary>
    [Theory]
    [InlineData(false, 12, 1)]
    [InlineData(false, 200, 1)]
    [InlineData(false, 200, 0.01)]
    [InlineData(true, 200, 0.01)]
    public void ABlockEffectsLawIsCentredOnItsModeWithItsCurvature(bool counts, int nodes, double heat)
    {
        var sampler = MadeNetworks.Sampler(MadeNetworks.Draw(nodes, false, counts, 2), ["near"], sparse: false, groups: 1, sd: 2);
        var byValue = MadeNetworks.Observed(sampler.Design.Network).ToLookup(pair => sampler.Design.X(0, pair.From, pair.To));
        using var lease = sampler.Rent();
        Assert.All([-6, -2, -0.5, 0.3, 1, 2, 4, 9], beta =>
        {
            lease.Chain.Load(new byte[nodes], [beta]);
            var laws = lease.Chain.Laws(heat);
            double slope = -laws.Modes[0] / 4, curvature = 0.25;
            foreach (var pairs in byValue)
            {
                double mean = sampler.Design.Family.Mean(laws.Modes[0] + (beta * pairs.Key));
                slope += heat * pairs.Sum(pair => pair.Count - mean);
                curvature += heat * pairs.Count() * (counts ? mean : mean * (1 - mean));
            }

            Near.Within(0, slope / Math.Sqrt(curvature), 0.015);
            Near.Within(1, laws.Curvatures[0] / curvature, 0.05);
        });
    }

    /// <summary>Moves are reversible only if neither the state before nor the names of the groups shape these laws.</summary>
    [Fact]
    public void TheLawsOfLargeBlocksDependOnTheirOwnPairsAlone()
    {
        var sampler = MadeNetworks.Sampler(MadeNetworks.Draw(240, true, false, 2), ["near"], sparse: false, groups: 2, sd: 2);
        byte[] labels = Spans.Tabulate(240, node => (byte)(node % 5 == 0 ? 1 : 0));
        var state = sampler.State(labels, [3], [-2, -1.5, -1.4, -1]);
        sampler.SamplePrior(new Key(1).Open());
        var renamed = sampler.Permute(state, [1, 0]);
        Assert.True(BlockSums.Of(sampler.Design, 2).OffersRoughSums);
        Assert.Equal(state.LogConditional, sampler.State(renamed.Labels.AsSpan(), [3], renamed.Alpha.AsSpan()).LogConditional, 1e-9);
    }

    [Property(Replay = "(5,11)", MaxTest = 16)]
    public void TheVariationalBoundRisesAndStaysBelowTheEvidence(bool directed, bool counts, int seed)
    {
        var network = MadeNetworks.Draw(14, directed, counts, seed);
        double[] Bounds(bool sparse)
        {
            var sampler = MadeNetworks.Sampler(network, Terms[2], sparse, 2, 1.5);
            var em = new VariationalEm(sampler.Design, sampler.Prior, default);
            return [.. em.Steps(em.From(sampler, Spans.Tabulate(14, node => (byte)(node % 2)), null), 200).Select(fit => fit.Bound)];
        }

        var model = new NetworkModel(network) { Groups = 2, Covariates = Terms[2], PriorSd = 1.5, PriorWeights = 0.7 };
        var (sparse, dense, evidence) = (Bounds(true), Bounds(false), Toys.Fit(model, Toys.Quick).LogEvidence.Value);
        Near.NeverFalls([.. sparse, evidence]);
        Near.NeverFalls([.. dense, evidence]);

        // Counts need no bound on each pair, so there the two are one function.
        Assert.InRange(sparse[^1] - dense[^1], -0.02, counts ? 0.02 : 10);
    }

    [Theory]
    [InlineData(false, false, false)]
    [InlineData(true, false, true)]
    [InlineData(false, true, true)]
    [InlineData(true, true, false)]
    public void SimulatedTiesHaveTheMeansThatThePredictionsAndResidualsState(bool directed, bool counts, bool sparse)
    {
        const int Repeats = 1500;
        var sampler = MadeNetworks.Sampler(MadeNetworks.Draw(10, directed, counts, 4), Terms[2], sparse, 2, 0.7);
        var (design, random) = (sampler.Design, new Key(5).Open());
        var state = sampler.SamplePrior(random);
        var predictor = new PairPredictor(design, [(2, state)]);
        var residuals = new Residuals(design, 2, [.. state.Labels], [.. state.Beta], [.. state.Alpha]);
        var drawn = Spans.Tabulate(Repeats, _ => TieSimulation.Draw(sampler, state, random));
        Assert.Equal(design.PairCount, drawn[0].ObservedCount);
        Assert.All(MadeNetworks.Observed(design.Network), pair =>
        {
            var expected = predictor.At(pair.From, pair.To);
            Near.Within(
                expected.ExpectedTie, drawn.Average(one => one.Ties[pair.From, pair.To]), 4.5 * Math.Sqrt(expected.ExpectedTie / Repeats));
            Near.Within(
                expected.TieProbability, drawn.Average(one => Math.Sign(one.Ties[pair.From, pair.To])), 4.5 * Math.Sqrt(0.25 / Repeats));
            double[] Unit(int node) => Spans.Tabulate(10, other => other == node ? 1.0 : 0);
            Assert.Equal(pair.Count - expected.ExpectedTie, residuals.Multiply(0, Unit(pair.To))[pair.From], 1e-9);
            Assert.Equal(pair.Count - expected.ExpectedTie, residuals.Multiply(design.Sides - 1, Unit(pair.From))[pair.To], 1e-9);
        });
    }

    [Property(Replay = "(9,3)", MaxTest = 60)]
    public void TheSparsePermanentIsTheFullOne(byte order, byte sharpness, int seed)
    {
        var (size, random) = (1 + (order % 12), new Key(seed).Open());
        double[] scores = Spans.Tabulate(size * size, cell => cell / size % 4 == 3 ? 0 : -Math.Pow(3, sharpness % 7) * random.Uniform());
        Assert.Equal(Permanent.Log([.. scores], size), SparsePermanent.Log(scores, size, double.NegativeInfinity), 1e-3);
    }

    private static void AssertPlain(BlockSampler sampler, BlockState state, int node)
    {
        var (design, groups) = (sampler.Design, sampler.Groups);
        var pairs = MadeNetworks.Observed(design.Network).ToArray();
        double Plain(ImmutableArray<byte> labels) => pairs.Sum(pair => MadeNetworks.LogTerm(
            design.Network.HasCounts,
            pair.Count,
            state.Alpha[design.Block(labels[pair.From], labels[pair.To], groups)]
                + design.Covariates.Select((covariate, term) => covariate.At(pair.From, pair.To) * state.Beta[term]).Sum()));
        Assert.Equal(Plain(state.Labels), state.LogLikelihood, 1e-5);
        double LogJoint(ImmutableArray<byte> labels) => Plain(labels) + sampler.LogPrior(state with { Labels = labels });
        double[] expected = Spans.Tabulate(groups, group => LogJoint(state.Labels.SetItem(node, (byte)group)));
        Spans.Softmax(expected);
        Assert.Equal(expected, sampler.LabelProbabilities(state)[(node * groups)..][..groups], (left, right) =>
            Math.Abs(left - right) < 1e-6);
    }
}
