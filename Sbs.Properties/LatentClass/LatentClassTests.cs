using FsCheck.Xunit;

namespace Sbs.Properties;

public class LatentClassTests
{
    /// <summary>Two classes of 70 and 30 that answer eight items in opposite ways, but for a slip in ten.</summary>
    private static readonly int[][] Apart = Spans.Tabulate(100, row =>
        Spans.Tabulate(8, item => (row < 70) ^ (new Key(row).Split(item).Open().Uniform() < 0.1) ? 1 : 0));

    [Property(Replay = "(5,11)", MaxTest = 12)]
    public void TheEvidenceIsThatOfEveryLabellingEnumerated(byte order, bool wide, int seed)
    {
        var random = new Key(seed).Open();
        var (groups, levels, weights, items) = (2 + (order % 3), wide ? 3 : 2, 0.5 + (2 * random.Uniform()), 0.5 + random.Uniform());
        int AnswerOrMissing() => random.Index(6) == 0 ? -1 : random.Index(levels);
        int[][] rows = Spans.Tabulate(7, row => Spans.Tabulate(3, _ => row < levels ? row : AnswerOrMissing()));
        int[] Answers(int[] labels, int group, int item) =>
            Spans.Tabulate(levels, level => rows.Where((row, index) => labels[index] == group && row[item] == level).Count());
        double LogJoint(int[] labels) => Toys.LogUrn(Spans.Tabulate(groups, group => labels.Count(label => label == group)), weights)
            + Enumerable.Range(0, groups * 3).Sum(cell => Toys.LogUrn(Answers(labels, cell / 3, cell % 3), items));
        double exact = Spans.LogSumExp([.. Toys.Labellings(7, groups).Select(LogJoint)]);
        var model = Model(rows) with { Groups = groups, PriorWeights = weights, PriorItems = items };
        Near.Matches(exact, Toys.Fit(model).LogEvidence);
        var small = Toys.Seeded with { Particles = 150, Replicates = 8 };
        Assert.All(
            [StartFrom.PaperSymmetrised, StartFrom.Prior],
            start => Near.Matches(exact, Toys.Fit(model with { Start = start }, small).LogEvidence));
    }

    [Theory]
    [InlineData(StartFrom.Refined, true)]
    [InlineData(StartFrom.Variational, true)]
    [InlineData(StartFrom.PaperSymmetrised, true)]
    [InlineData(StartFrom.PaperPlain, false)]
    public void OnlyASymmetrisedStartGivesEachClassHalfTheWeight(StartFrom start, bool symmetric)
    {
        var fit = Toys.Fit(Model(Apart) with { Groups = 2, Start = start });
        var first = fit.Unrelabelled(2).Expectation(point => point["pi[1]"]);
        Assert.Equal(symmetric, Math.Abs(first.Value - 0.5) < 4 * first.Se);
        double whole = Toys.Fit(Model(Apart) with { Groups = 2, Start = StartFrom.Variational }).LogEvidence.Value;
        Near.Matches(whole - (symmetric ? 0 : Math.Log(2)), fit.LogEvidence);
        Near.Within(0.7, fit["pi[1]"].Mean, 0.02);
        Near.Within(fit["gamma[1,2]"].Mean, fit["gamma[1,2]"].ApproximateMean.IfNone(0), 0.01);
    }

    [Fact]
    public void MembershipsKeepTheFilesOrderAndServeNewRows()
    {
        var fit = Toys.Fit(Model([Apart[99], [.. Enumerable.Repeat(-1, 8)], .. Apart]) with { Groups = 2 });
        var memberships = fit.Memberships(2);
        Assert.Equal(102, memberships.Length);
        Assert.True(memberships[0][1] > 0.99 && memberships[2][0] > 0.99);
        Near.Within(fit["pi[1]"].Mean, memberships[1][0], 0.01);
        Assert.Equal<double>(memberships[2], fit.Predict(Model([Apart[0]]).Data, 2).OrThrow()[0]);
    }

    [Fact]
    public void CodingOrderAndCountsDoNotChangeTheEvidence()
    {
        Estimate Evidence(LatentClassModel model) => Toys.Fit(model with { Groups = 2 }, Toys.Quick).LogEvidence;
        var counted = Apart.CountBy(row => string.Join(',', row)).Select(pattern => $"{pattern.Key},{pattern.Value}");
        var collapsed = Toys.Csv(counted.Prepend("a,b,c,d,e,f,g,h,n"));
        var expected = Evidence(Model(Apart));
        LatentClassModel[] variants =
        [
            Model(Apart, "1", "2"),
            Model(Apart, "no", "yes"),
            Model(Apart, "FALSE", "TRUE"),
            Model([.. Enumerable.Reverse(Apart)]),
            new(collapsed) { Count = "n" },
        ];
        Assert.All(variants, model => Assert.Equal(expected, Evidence(model)));
    }

    [Fact]
    public void MissingAnswersAreKept()
    {
        var model = new LatentClassModel(Toys.Csv("a,b,c", "1,NA,1", "2,2,NA", "1,1,2")) { Groups = 1 };
        Assert.Equal(-Math.Log(432), Toys.Fit(model).LogEvidence.Value, 1e-9);
    }

    [Fact]
    public void TwoThousandItemsDoNotUnderflow()
    {
        var table = new LatentClassSimulator { Rows = 20, Items = 2000 }.Draw(new(1)).OrThrow().Data;
        var fit = Toys.Fit(new LatentClassModel(table) { Groups = new(1, 2) }, Toys.Quick);
        double exact = table.Columns
            .Select(column => (int)Spans.Sum(Toys.Numbers(column)))
            .Sum(ones => MathNet.Numerics.SpecialFunctions.BetaLn(1 + ones, 21 - ones));
        Assert.Equal(exact, fit.For(1).LogEvidence.Value, 1e-6);
        Toys.KeepsTheBound(fit, 20);
    }

    [Fact]
    public void SixClassesOnTwoClassDataKeepTheBound() => Toys.KeepsTheBound(Toys.Fit(Model(Apart) with { Groups = new(1, 6) }), 100);

    [Fact]
    public void AStartThatCoversOneLabellingIsNeverReliable()
    {
        var fit = Toys.Fit(Model(Apart) with { Groups = new(1, 2), Start = StartFrom.PaperPlain }, Toys.Quick);
        Assert.DoesNotContain(fit.For(1).Diagnostics.Warnings, warning => warning.Contains("one labelling"));
        Assert.Contains(fit.For(2).Diagnostics.Warnings, warning => warning.Contains("not reliable: this start covers one labelling"));
    }

    [Fact]
    public void ARunThatBreaksTheBoundIsWarnedOf()
    {
        var fit = Toys.Fit(Model(Apart) with { Groups = new(1, 2) }, Toys.Quick);
        var misplaced = fit.Contents.WithGroups([fit.For(2), fit.For(1) with { Groups = 3 }], new(2, 3), [], 1, 100);
        Assert.False(misplaced.Models[1].Diagnostics.Reliable);
        Assert.Contains(misplaced.Warnings, warning => warning.Contains("missed mass", StringComparison.Ordinal));
    }

    [Fact]
    public void AnUnsettledSearchCastsDoubtOnLargerModels()
    {
        var fit = Toys.Fit(Model(Apart) with { Groups = new(1, 2) }, Toys.Quick);
        var unsettled = fit.For(1) with { Posterior = fit.For(1).Posterior.With(fit.For(1).Diagnostics with { SearchUnsettled = true }) };
        Assert.True(fit.For(2).Diagnostics.Reliable);
        Assert.False(fit.Contents.WithGroups([unsettled, fit.For(2)], new(1, 2), [], 1, 100).Models[1].Diagnostics.Reliable);
    }

    [Fact]
    public void TheVariationalBoundRisesAndStaysBelowTheEvidence()
    {
        var layout = new ClassLayout(LatentClassData.From(Model(Apart)).OrThrow().Patterns, 3, 1, 1);
        var random = new Key(1).Open();
        double[] start = Spans.Tabulate(layout.Length, _ => 1 + (5 * random.Uniform()));
        var bounds = ClassVariational.Steps(layout, start, 1e-6).Select(fit => fit.Bound);
        Near.NeverFalls([.. bounds, Toys.Fit(Model(Apart) with { Groups = 3 }, Toys.Quick).LogEvidence.Value]);
    }

    [Theory]
    [InlineData("id", "{ Id = \"id\" }")]
    [InlineData("Freq", "{ Count = \"Freq\" }")]
    public void AnIdOrACountIsNotTakenForAnItem(string name, string remedy) =>
        Assert.Contains(remedy, Sampler.Fit(new LatentClassModel(Toys.Csv($"a,{name}", "0,1", "1,2", "1,3"))).InputProblem());

    private static LatentClassModel Model(int[][] rows, params string[] codes)
    {
        string? Spell(int answer) => answer switch
        {
            < 0 => null,
            _ when codes.Length > 0 => codes[answer],
            _ => $"{answer}",
        };
        return new(Table.Of(Spans.Tabulate(rows[0].Length, item => Column.Of($"q{item}", rows.Select(row => Spell(row[item]))))).OrThrow());
    }
}
