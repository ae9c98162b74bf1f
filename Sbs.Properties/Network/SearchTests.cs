namespace Sbs.Properties;

/// <summary>The search for partitions in networks that are large enough to have many basins.</summary>
public class SearchTests
{
    /// <summary>The groups are so clear that one partition holds the evidence, and each of its blocks is one integral.</summary>
    [Fact]
    public void AThoroughFitHasTheEvidenceOfItsOnePartition()
    {
        var network = MadeNetworks.Planted(129, 3, 40, 1, seed: 1);
        Assert.True(BlockEffort.Of(MadeNetworks.Sampler(network, [], sparse: true, 3, 2).Design, 3).IsThorough);
        double[] grid = Spans.Tabulate(2000, point => (0.01 * point) - 10);
        double Integral(int ties, int pairs) => Math.Log(0.01) + Spans.LogSumExp(Array.ConvertAll(grid, effect =>
            (ties * effect) - (pairs * Math.Log(1 + Math.Exp(effect))) + LogPdf.Normal(effect, 0, 2)));
        double exact = Math.Log(6) + Toys.LogUrn([43, 43, 43], 1) + MadeNetworks.Observed(network)
            .GroupBy(pair => PairDesign.Block(pair.From % 3, pair.To % 3, 3, directed: false))
            .Sum(block => Integral(block.Sum(pair => pair.Count), block.Count()));
        var fit = Toys.Fit(new NetworkModel(network) { Groups = 3, PriorSd = 2 }, Toys.Seeded with { Particles = 60 });
        Near.Matches(exact, fit.LogEvidence);
        Assert.True(fit.Reliable);
    }

    /// <summary>Three nodes that are all tied have an effect above 0, and at −7 it would refuse every proposal.</summary>
    [Fact]
    public void AnEffectThatIsFarOutDoesNotRaiseABasinsScore()
    {
        var edges = Enumerable.Range(3, 40).SelectMany(node => new[] { $"0,{node}", $"1,{node}", $"2,{node}" });
        var sampler = MadeNetworks.Sampler(
            Network.FromEdges(Toys.Csv(["from,to", "0,1", "0,2", "1,2", .. edges])).OrThrow(), [], sparse: true, 2, 2);
        var larger = new BlockSampler(sampler.Design, sampler.Prior, 3);
        byte[] labels = [.. sampler.Design.Network.Nodes.Select(id => (byte)(id is "0" or "1" or "2" ? 0 : 1))];
        double Score(double effect) => new BasinHopping(sampler, larger, new Key(1).Open(), default)
            .Climb(sampler.State(labels, [], [effect, 5, -6]), patience: 0, 0, _ => { }).Score;
        Near.Within(Score(2), Score(-7), 0.5);
    }

    /// <summary>
    /// Blog's best basins with 5 and 8 groups give the analysts a group, and most climbs end 4 and 9 nats lower. Long plain chains in
    /// them have the mean scores below.
    /// </summary>
    [ReferenceTheory]
    [InlineData(5, 16, -3222.5)]
    [InlineData(8, 3, -3186.8)]
    public void ToursFindTheBasinsThatFewClimbsReach(int groups, int tours, double score)
    {
        var options = new NetworkOptions { Nodes = TableFile.Read(Checkout.Reference("networks/blog/nodes.csv")).OrThrow() };
        var blog = NetworkFile.Read(Checkout.Reference("networks/blog/edges.csv"), options).OrThrow();
        var design = MadeNetworks.Sampler(blog, ["same:party", "sum:analyst"], sparse: true, 1, 2).Design;
        var samplers = Spans.Tabulate(groups + Ladder.Overshoot + 1, index => new BlockSampler(design, new(2, 2, 1), index + 1));
        var rungs = new GroupRange(groups, groups + Ladder.Overshoot);
        var summits = new Ladder(each => samplers[each - 1], rungs, new Key(1).Open(), default)
            .Summits([3.2, 1.7], (double)tours / BlockEffort.Of(design, rungs.Last).Tours);
        double best = summits.Where(summit => summit.State.Alpha.Length == design.Blocks(groups)).Max(summit => summit.Score);

        // The best of several noisy scores lies above their mean.
        Assert.InRange(best - score, -1, 4);
    }
}
