using System.Text.Json.Nodes;

namespace Sbs.Properties;

/// <summary>The cases of bridges.json, by the command.</summary>
public class BridgeReferences
{
    [ReferenceTheory]
    [InlineData("cbpp-prior-sd")]
    [InlineData("dyestuff2-prior-scale")]
    public void TheEvidenceUnderOtherPriorsIsMatched(string name)
    {
        var (expected, result) = Run(name, "--sensitivity");
        Assert.All(expected["logEvidence"]!.AsObject(), point =>
        {
            var found = result["sensitivity"]!.AsArray()
                .Single(one => (string)one!["prior"]! == (string)expected["prior"]! && $"{one["value"]}" == point.Key)!;
            Assert.True((bool)found["reliable"]!);
            Near.Within((double)point.Value!, (double)found["logEvidence"]!, 0.03 + (3.5 * (double)found["logEvidenceSe"]!));
        });
    }

    [ReferenceTheory]
    [InlineData("roaches-poisson-loo")]
    [InlineData("dyestuff2-loo")]
    [InlineData("quine-loo")]
    public void TheScoreAndItsWorstRowAreMatched(string name)
    {
        var (expected, result) = Run(name, "--loo");
        var loo = result["loo"]!;
        Near.Within((double)expected["elpdLoo"]!, (double)loo["elpd"]!, 0.3 + (3.5 * (double)expected["se"]!));
        Assert.Equal(((int)expected["worstRow"]!, true), ((int)loo["worstRow"]!, (bool)loo["reliable"]!));
        Near.Within((double)expected["worst"]!, (double)loo["worst"]!, 0.05);
    }

    private static (JsonNode Expected, JsonNode Result) Run(string name, string flag)
    {
        var expected = JsonNode.Parse(File.ReadAllText(Checkout.Reference("bridges.json")))!.AsArray()
            .Single(one => (string)one!["name"]! == name)!;
        var arguments = expected["arguments"]!.AsArray().Select(one => (string)one!)
            .Select(one => one.EndsWith(".csv", StringComparison.Ordinal) ? Checkout.Reference(one) : one);
        return (expected, Transcript.Of([.. arguments, flag, "--seed", "1", "--json"]).Json);
    }
}
