using System.Text.Json.Nodes;

namespace Sbs.Properties;

/// <summary>Every case of references.json, through the command, by the rule that comes with the data.</summary>
public abstract class ReferenceCases
{
    protected static TheoryData<string> Names(string command) => Checkout.ReasonToSkip is null
        ? [.. Cases("references.json").Where(reference => (string)reference["arguments"]![0]! == command)
            .Select(reference => (string)reference["name"]!)]
        : [""];

    internal static JsonNode Case(string name) =>
        ((string[])["references.json", "surveys.json", "regression.json", "networks.json"]).SelectMany(Cases)
            .Single(reference => (string)reference["name"]! == name);

    internal static JsonNode Run(string name, params string[] more) => Transcript.Of(
    [
        .. Case(name)["arguments"]!.AsArray()
            .Select(argument => (string)argument!)
            .Select(argument => argument.EndsWith(".csv", StringComparison.Ordinal) ? Checkout.Reference(argument) : argument),
        "--seed", "1", "--json", .. more,
    ]).Json["models"]![0]!;

    protected static void AssertMatched(string name, double largestError, double meanTolerance, double sdTolerance, params string[] more)
    {
        var (reference, model) = (Case(name), Run(name, more));
        var evidence = new Estimate((double)model["logEvidence"]!, (double)model["logEvidenceSe"]!);
        Assert.InRange(evidence.Se, 0, largestError);
        if (reference["logEvidenceAtLeast"] is { } least)
        {
            Assert.True(evidence.Value >= (double)least, $"{evidence} is below {least}.");
            return;
        }

        Near.Matches((double)reference["logEvidence"]!, evidence, (double)reference["se"]!);
        Assert.True((bool)model["reliable"]!);
        if ((string?)reference["arguments"]![0] is "lca" or "network" && model["approximateLogEvidence"] is { } bound)
        {
            Assert.True((double)bound <= (double)reference["logEvidence"]! + 1e-3, "The variational bound exceeds the evidence.");
        }

        JsonNode Parameter(string parameter) => model["parameters"]!.AsArray().Single(entry => (string)entry!["name"]! == parameter)!;
        foreach (var (parameter, expected) in reference["parameters"]?.AsObject() ?? [])
        {
            double sd = (double)expected!["sd"]!;
            Near.Within((double)expected["mean"]!, (double)Parameter(parameter)["mean"]!, meanTolerance * sd);
            Near.Within(sd, (double)Parameter(parameter)["sd"]!, sdTolerance * sd);
        }

        if (reference["sumSquaredWeights"] is { } concentration)
        {
            Near.Within((double)concentration, (double)Parameter("sumSquaredWeights")["mean"]!, 0.02);
        }
    }

    private static IEnumerable<JsonNode> Cases(string file) =>
        JsonNode.Parse(File.ReadAllText(Checkout.Reference(file)))!.AsArray().OfType<JsonNode>();
}

public class LatentClassReferences : ReferenceCases
{
    public static TheoryData<string> All => Names("lca");

    [ReferenceTheory]
    [MemberData(nameof(All))]
    public void DefaultSettingsMatch(string name) => AssertMatched(name, 0.15, 0.2, 0.15);
}

public class NetworkReferences : ReferenceCases
{
    public static TheoryData<string> All => Names("network");

    [ReferenceTheory]
    [MemberData(nameof(All))]
    public void DefaultSettingsMatch(string name) => AssertMatched(name, 0.15, 0.2, 0.15);
}

public class LogisticReferences : ReferenceCases
{
    public static TheoryData<string> All => Names("logistic");

    [ReferenceTheory]
    [MemberData(nameof(All))]
    public void DefaultSettingsMatch(string name) => AssertMatched(name, 0.05, 0.1, 0.1);

    [ReferenceTheory]
    [MemberData(nameof(All))]
    public void TheClassicalSamplerMatches(string name) => AssertMatched(name, 0.1, 0.1, 0.1, "--start", "prior", "--precision", "0.1");

    [ReferenceFact]
    public void TheVariationalStartNeedsAtMostAFifthOfTheGenerations()
    {
        static int Generations(string start) => (int)Run("simulated", "--start", start)["generations"]!;
        Assert.True(5 * Generations("vb") <= Generations("prior"));
    }

    [ReferenceTheory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void EachOfThePapersFiveStartsReachesThePosterior(int number)
    {
        var table = TableFile.Read(Checkout.Reference("logistic/simulated.csv")).OrThrow();
        var model = new LogisticModel(table, "y") { Intercept = false, PriorSd = 10 };
        var (parts, reference) = (model.Parts().OrThrow(), Case("simulated"));
        var variational = parts.Variational();
        Gaussian Diagonal(double shift, double factor) => Gaussian.Independent(
            [.. variational.Mean.Select(mean => mean + shift)],
            [.. variational.Sd.Select(sd => sd * Math.Sqrt(factor))]).OrThrow();
        var fit = Toys.Fit(model with
        {
            GivenStart = number switch
            {
                1 => variational,
                2 => parts.MaximumLikelihood().OrThrow(),
                3 => Diagonal(0, 0.2),
                4 => Diagonal(0, 10),
                _ => Diagonal(0.5, 0.2),
            },
        });
        Near.Matches((double)reference["logEvidence"]!, fit.LogEvidence);
        Assert.All(fit.Best.Parameters, parameter =>
        {
            double sd = (double)reference["parameters"]![parameter.Name]!["sd"]!;
            Near.Within((double)reference["parameters"]![parameter.Name]!["mean"]!, parameter.Mean, 0.1 * sd);
            Near.Within(sd, parameter.Sd, 0.1 * sd);
        });
    }
}
