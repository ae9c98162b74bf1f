using static Sbs.Properties.TableLines;

namespace Sbs.Properties;

/// <summary>The bridges of latent classes, against sums over all labellings.</summary>
public class ClassBridgeTests
{
    private static readonly string[] Lines = ["a,b,c", "0,0,0", "1,1,1", "0,0,0", "1,1,NA", "0,1,0", "1,1,1", "0,0,0", "1,0,1", "0,0,1"];
    private static readonly FitOptions Small = Toys.Seeded with { Particles = 125, Replicates = 8 };

    [Fact]
    public void EveryScaleAndEveryRowMatchesTheSumOverLabellings()
    {
        var fit = Toys.Fit(new LatentClassModel(Toys.Csv(Lines)) { Groups = new(1, 2) }, Small with { Sensitivity = true, Loo = true });
        Assert.Equal(14, fit.Sensitivity.Count);
        foreach (var model in fit.Models)
        {
            Assert.All(model.Sensitivity, variant => Near.Matches(
                variant.Prior == "prior-items"
                    ? Exact(Lines, model.Groups, 1, variant.Value)
                    : Exact(Lines, model.Groups, variant.Value, 1),
                variant.LogEvidence));
            Assert.All(((LeaveOneOut)model.Loo).Rows, row =>
                Near.Matches(Exact(Lines, model.Groups, 1, 1) - Exact(Others(row.Row), model.Groups, 1, 1), row.LogDensity));
        }

        static double Either(string[] lines) => Spans.LogSumExp([Exact(lines, 1, 1, 1), Exact(lines, 2, 1, 1)]);
        Near.Matches(
            Enumerable.Range(0, Lines.Length - 1).Sum(row => Either(Lines) - Either(Others(row))),
            ((LeaveOneOut)fit.Loo).Elpd.OverSeeds);
        Assert.Contains("respondents with the commonest pattern", fit.ToHtml());
    }

    [Fact]
    public void UnderASparsePriorTheRowsThatStandAloneAreBridged()
    {
        var model = new LatentClassModel(Toys.Csv(Lines)) { Groups = 2, PriorItems = 0.1 };
        var loo = (LeaveOneOut)Toys.Fit(model, Small with { Loo = true }).Loo;
        Assert.True(loo.Bridged > 0);
        Assert.All(loo.Rows, row => Near.Matches(Exact(Lines, 2, 1, 0.1) - Exact(Others(row.Row), 2, 1, 0.1), row.LogDensity));
    }

    [Fact]
    public void BatchesInAnyOrderGiveTheEvidenceOfAllRows()
    {
        foreach (Range[] batches in (Range[][])[[0..1, 1..8, 8..], [3.., 0..3]])
        {
            var first = Toys.Fit(new LatentClassModel(Part(Lines, batches[0])) { Groups = 2 }, Small);
            var last = batches.Skip(1).Aggregate(first, (fit, batch) => Sampler.Update(fit, Part(Lines, batch), Small).OrThrow());
            Near.Matches(Exact(Lines, 2, 1, 1), last.LogEvidence);
            Assert.Equal(9, last.Memberships().Length);
        }
    }

    [Fact]
    public void AFewMoreRespondentsAreReachedFromTheEarlierFit()
    {
        string[] lines = [.. Made.Survey("age", (random, _) => random.Index(3)).Take(61)];
        var model = new LatentClassModel(Part(lines, ..58)) { Groups = 2, Covariates = ["age"], PriorSd = 1 };
        var first = Toys.Fit(model, Small);
        var one = Sampler.Update(first, Part(lines, 58..59), Small with { Loo = true }).OrThrow();
        Assert.Equal("the earlier fit", one.Start);

        // Leaving the last row out again is the way back.
        Agree((Estimate)one.LogPredictiveDensity, ((LeaveOneOut)one.Loo).Rows[^1].LogDensity);
        Assert.Contains("never saw '3'", Sampler.Update(first, Toys.Csv(lines[0], "3,1,1,1,1,1,0")).InputProblem());
    }

    [Fact]
    public void AStoredSensitivityStaysRightWhenItsRangeIsWidened()
    {
        using var workspace = new Workspace();
        var (model, options) = (new LatentClassModel(Toys.Csv(Lines)), Toys.Quick with { Sensitivity = true, Folder = workspace["run"] });
        Toys.Fit(model with { Groups = 1 }, options);
        Assert.All(Toys.Fit(model with { Groups = new(1, 2) }, options).For(1).Sensitivity, variant =>
            Near.Matches(Exact(Lines, 1, 1, variant.Prior == "prior-items" ? variant.Value : 1), variant.LogEvidence));
    }

    private static string[] Others(int row) => [.. Lines.Where((_, line) => line != row + 1)];

    private static double Exact(string[] lines, int groups, double weights, double items)
    {
        string[][] rows = [.. lines.Skip(1).Select(line => line.Split(','))];
        double Given(int[] labels) =>
            Toys.LogUrn(Enumerable.Range(0, groups).Select(group => labels.Count(label => label == group)), weights)
            + Enumerable.Range(0, 3 * groups).Sum(cell => Toys.LogUrn(
                ((string[])["0", "1"]).Select(answer => rows.Where((row, at) => labels[at] == cell / 3 && row[cell % 3] == answer).Count()),
                items));
        return Spans.LogSumExp([.. Toys.Labellings(rows.Length, groups).Select(Given)]);
    }
}
