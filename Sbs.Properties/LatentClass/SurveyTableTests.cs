namespace Sbs.Properties;

/// <summary>What is said of a set of classes besides its evidence.</summary>
public class SurveyTableTests
{
    [Fact]
    public void TheCriteriaAreThoseOfAPlainEm()
    {
        var simulator = new LatentClassSimulator { Rows = 300, Items = 5, Levels = 3, Groups = 3, PriorItems = 0.7 };
        var table = simulator.Draw(new(4)).OrThrow().Data;
        var fit = Toys.Fit(new LatentClassModel(table) { Groups = new(1, 3) }, Toys.Quick with { Particles = 50, Replicates = 2 });
        Assert.All(fit.Models, model =>
        {
            var (criteria, plain) = (fit.Criteria(model.Groups), PlainEm.Best(table.Columns, model.Groups, restarts: 6));
            int parameters = (model.Groups * fit.Items.Sum(item => item.Levels.Length - 1)) + model.Groups - 1;
            Near.Within(plain.LogLikelihood, criteria.MaxLogLikelihood, 0.01);
            Near.Within((-2 * plain.LogLikelihood) + (parameters * Math.Log(300)), criteria.Bic, 0.02);
            Near.Within((-2 * plain.LogLikelihood) + (2 * parameters), criteria.Aic, 0.02);
            Near.Within(plain.Weights.Min(), criteria.SmallestShare, 0.01);
            Near.Within(model.Groups == 1 ? -1 : 1 - (plain.Entropy / Math.Log(model.Groups)), criteria.RelativeEntropy.IfNone(-1), 0.01);
        });
    }

    /// <summary>Three weak items. Assigned classes would show about two thirds of each difference.</summary>
    [Fact]
    public void OutcomesAreNotShrunkByUncertainMembership()
    {
        var (table, _) = TwoClasses(10_000, (label, random) =>
            [(2.0 * label) + ((1 + label) * random.Normal()), random.Uniform() < 0.2 + (0.5 * label) ? 1 : 0]);
        var model = new LatentClassModel(table) { Groups = 2, Outcomes = ["y1", "y2"], Categorical = ["y2"] };
        var fit = Toys.Fit(model, Toys.Quick);
        var outcomes = fit.Outcomes();
        void Holds(double truth, double largestSd, Func<Point, double> statistic)
        {
            var law = outcomes.Summarise(statistic);
            Near.WithinErrors(truth, new(law.Mean, law.Sd), 3.5);
            Assert.InRange(law.Sd, 0, largestSd);
        }

        Holds(2, 0.15, point => point["y1[2]"] - point["y1[1]"]);
        Holds(2, 0.15, point => point["sd(y1)[2]"]);
        Holds(0.5, 0.04, point => point["y2=1[2]"] - point["y2=1[1]"]);
        Assert.Equal(
            Toys.Fit(model with { Outcomes = [], Categorical = [], Exclude = ["y1", "y2"] }, Toys.Quick).LogEvidence, fit.LogEvidence);
    }

    [Fact]
    public void TheResultSaysHowManyLackAnOutcome()
    {
        var table = Table.Of(
            Column.Of("a", [0.0, 1, 0, 1]), Column.Of("age", [30, double.NaN, 50, double.NaN]), Column.Of("n", [1.0, 2, 3, 4])).OrThrow();
        var fit = Toys.Fit(new LatentClassModel(table) { Groups = 1, Outcomes = ["age"], Count = "n" }, Toys.Quick);
        Assert.Contains("'age': numbers, missing for 6 respondents", fit.ToText());
    }

    [Fact]
    public void OnlyAPairThatTheClassesDoNotExplainStandsOut()
    {
        var (table, _) = TwoClasses(3000, (_, random) =>
            random.Index(2) is var twin && random.Uniform() < 0.58 ? [twin, twin] : [twin, 1 - twin]);
        var result = Toys.Fit(new LatentClassModel(table) { Groups = 2 }, Toys.Quick).ResultAt(2);
        var pair = Assert.Single(result.Dependence(), pair => pair.Stands);
        Assert.Equal(("y1", "y2"), (pair.First, pair.Second));

        // φ = 0.16, so χ² has a mean of n·φ² and an sd of 2φ·√n.
        Near.WithinErrors(3000 * 0.16 * 0.16, new(pair.Residual, 2 * 0.16 * Math.Sqrt(3000)), 3);
    }

    [Fact]
    public void TheClassificationTableSaysHowOftenTheLikeliestClassIsRight()
    {
        var (table, labels) = TwoClasses(20_000, (_, _) => []);
        var fit = Toys.Fit(new LatentClassModel(table) { Groups = 2 }, Toys.Quick);
        int[] likeliest = GroupOutline.LikeliestGroups(fit);
        Assert.All(fit.ResultAt(2).Classification().Index(), row =>
        {
            int[] truths = [.. labels.Where((_, index) => likeliest[index] == row.Index)];
            Assert.Equal(truths.Length, Spans.Sum(row.Item), 1e-6);
            Near.Within(truths.Average(), row.Item[1] / truths.Length, 0.05);
        });
    }

    /// <summary>Classes of 65% and 35% that answer three items yes with probability 0.25 and 0.75, and more columns y1, y2, ….</summary>
    private static (Table Table, int[] Labels) TwoClasses(int rows, Func<int, RandomSource, double[]> more)
    {
        var random = new Key(3).Open();
        int[] labels = Spans.Tabulate(rows, _ => random.Uniform() < 0.35 ? 1 : 0);
        double[][] others = Array.ConvertAll(labels, label => more(label, random));
        var items = Spans.Tabulate(3, item =>
            Column.Of($"q{item + 1}", Array.ConvertAll(labels, label => random.Uniform() < 0.25 + (0.5 * label) ? 1.0 : 0)));
        var columns = Spans.Tabulate(others[0].Length, column => Column.Of($"y{column + 1}", others.Select(row => row[column])));
        return (Table.Of([.. items, .. columns]).OrThrow(), labels);
    }
}
