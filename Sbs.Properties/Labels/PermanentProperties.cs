using FsCheck.Xunit;

namespace Sbs.Properties;

[Properties(Replay = "(4,9)", MaxTest = 60)]
public class PermanentProperties
{
    [Property]
    public void TheRecursionAndTheAssignmentAgreeWithEnumeration(byte order, byte spread, int seed)
    {
        var random = new Key(seed).Open();
        int size = 1 + (order % 6);
        double[] scores = Spans.Tabulate(size * size, _ => Math.Pow(10, (spread % 6) - 1) * random.Normal());
        double Total(int[] columns) => columns.Select((column, row) => scores[(row * size) + column]).Sum();
        double[] terms = [.. Permutations(size).Select(Total)];
        Assert.Equal(Spans.LogSumExp(terms), Permanent.Log([.. scores], size), 1e-8);
        Assert.Equal(Spans.Max(terms), Total(Assignment.Best(scores, size)), 1e-8);
    }

    [Fact]
    public void PermutationsAreDrawnInProportionToTheirTerms()
    {
        double[] scores = [0, 1, -1, 0.5, 0, 2, 1, 1, 0];
        var random = new Key(1).Open();
        var drawn = Spans.Tabulate(20_000, _ => new int[3]);
        Array.ForEach(drawn, columns => Permanent.Log([.. scores], 3, double.NegativeInfinity, random, columns));
        Assert.All(Permutations(3), columns => Near.WithinErrors(
            Math.Exp(columns.Select((column, row) => scores[(row * 3) + column]).Sum() - Permanent.Log([.. scores], 3)),
            Near.MeanOf(drawn.Select(other => other.SequenceEqual(columns) ? 1.0 : 0))));
    }

    /// <summary>Sharp components underflow in the vectorised batch, and take the path for one matrix at a time.</summary>
    [Property(MaxTest = 20)]
    public void TheSymmetricMixtureIsTheMeanOverAllLabellings(byte order, byte sharpness, int seed)
    {
        var random = new Key(seed).Open();
        var patterns = LatentClassData.From(new(Toys.Csv("a,b", "0,x", "1,y", "1,z"))).OrThrow().Patterns;
        var model = new MarginalClasses(new(patterns, 1 + (order % 5), 1, 1));
        double Shape() => 1 + (Math.Pow(10, sharpness % 4) * random.Uniform());
        var laws = Spans.Tabulate(11, _ => model.Component(Spans.Tabulate(model.Groups * patterns.Width, _ => Shape())));
        var point = model.Diffuse.Sample(random);
        double[] terms =
        [
            .. from law in laws
               from source in Permutations(model.Groups)
               select law.LogRest(point) + Spans.Dot(law.Natural, model.Permute(point, source).AsSpan()),
        ];
        var mixture = new SymmetricMixture<Reals>(model, [.. laws.Select(law => (1.0, law))]);
        Assert.Equal(Spans.LogSumExp(terms) - Math.Log(terms.Length), mixture.LogDensity(point), 1e-7);
    }

    private static IEnumerable<int[]> Permutations(int size) =>
        Toys.Labellings(size, size).Where(columns => columns.Distinct().Count() == size);
}
