using System.Globalization;
using System.Xml.Linq;

namespace Sbs.Properties;

[Collection(nameof(SmallFits))]
public sealed class SavedFileTests : IDisposable
{
    private readonly OutputFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(SmallFits.Kinds), MemberType = typeof(SmallFits))]
    public void WeightedDrawsGiveTheMeans(string kind)
    {
        var fit = SmallFits.Of(kind);
        fit.Save(folder.Path).OrThrow();
        double[][] rows = Numbers("draws.csv");
        Assert.EndsWith(",.log_weight", folder.Lines("draws.csv")[0]);
        Assert.Equal(fit.Posterior.Weights.Count(weight => weight > 0), rows.Length);
        Assert.All(fit.Best.Parameters, parameter => Assert.Equal(
            parameter.Mean, rows.Sum(row => Math.Exp(row[^1]) * row[fit.Posterior.Draws[0].Names.IndexOf(parameter.Name)]), 1e-10));
    }

    [Fact]
    public void DrawsWithoutWeightAndReservedNamesAreKeptFromR()
    {
        Assert.Contains(0, SmallFits.Density.Posterior.Weights);
        SmallFits.Density.Save(folder.Path).OrThrow();
        Assert.All(Numbers("draws.csv"), row => Assert.True(double.IsFinite(row[^1])));
        Assert.Contains(",.log_weight_2,", folder.Lines("draws.csv")[0]);
    }

    [Fact]
    public void StanDrawsAreColumnMajorAndNoMoreThanTheSampleIsWorth()
    {
        var posterior = SmallFits.Network.For(2).Posterior;
        SmallFits.Network.Save(folder.Path).OrThrow();
        double[][] rows = Numbers("draws-stan-g2.csv");
        Assert.Equal("lp__,x1,alpha.1.1,alpha.2.1,alpha.1.2,alpha.2.2,pi.1,pi.2", folder.Lines("draws-stan-g2.csv")[0]);
        Assert.Equal(1 / posterior.Weights.Sum(weight => weight * weight), rows.Length, 1.0);
        Assert.All(rows, row => Assert.Contains(posterior.Draws, draw => draw["alpha[2,1]"] == row[3] && draw["alpha[1,2]"] == row[4]));
    }

    [Fact]
    public void MembershipsFollowTheDataAndIdsStayText()
    {
        SmallFits.Classes.Save(folder.Path).OrThrow();
        string[] lines = folder.Lines("memberships-g2.csv");
        Assert.Equal("id,group,p1,p2", lines[0]);
        Assert.Equal(
            ["-3", $"'{SmallFits.Formula}", "\"Smith, \"\"J\"\"\"", .. SmallFits.Ids[3..]],
            lines[1..].Select(line => string.Join(',', line.Split(',')[..^3])));
        Assert.Equal(SmallFits.Classes.Memberships(2)[^1][1], Number(lines[^1].Split(',')[^1]), 1e-6);
        Assert.Equal(folder[$"memberships-g{SmallFits.Classes.Best.Groups}.csv"], folder["memberships.csv"]);
    }

    [Fact]
    public void EachOrderedPairOfADirectedNetworkHasARow()
    {
        var fit = SmallFits.Network;
        fit.Save(folder.Path).OrThrow();
        double[][] rows = Numbers("tie-probabilities.csv");
        Assert.Equal((90, fit.Network.TieCount), (rows.Length, (int)rows.Sum(row => row[2])));
        Assert.Equal([10, 9], rows[^1][..2]);
        Assert.Equal(fit.TieProbabilities()[9][8], rows[^1][3], 1e-6);
        Assert.Equal(fit.CoMemberships()[9][8], rows[^1][4], 1e-6);
    }

    [Theory]
    [InlineData("-3.5e2", "-3.5e2")]
    [InlineData("-", "-")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("\t@SUM(A1)", "' @SUM(A1)")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("two\nlines", "\"two\nlines\"")]
    public void ACellIsNeverAFormula(string text, string expected) => Assert.Equal(expected, CsvWriter.Escape(text));

    [Theory]
    [MemberData(nameof(SmallFits.Kinds), MemberType = typeof(SmallFits))]
    public void AReportStandsAloneAndRunsNoUsersText(string kind) => AssertSound(SmallFits.Of(kind).ToHtml());

    [Fact]
    public void SoDoesTheReportOfAStudy() => AssertSound(SmallFits.Study.ToHtml());

    [Fact]
    public void NothingDependsOnTheLocale()
    {
        string[] Everything()
        {
            SmallFits.Network.Save(folder.Path).OrThrow();
            return
            [
                .. folder.Names.Select(name => folder[name]),
                SmallFits.Network.ToText(),
                SmallFits.Classes.ToHtml(),
                SmallFits.Study.ToText(),
                SmallFits.Study.ToHtml(),
            ];
        }

        string[] expected = Everything();
        var (original, german) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        german.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "\u2212" };
        CultureInfo.CurrentCulture = german;
        try
        {
            Assert.Equal(expected, Everything());
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    private static void AssertSound(string html)
    {
        // An embedded image's letters may spell anything.
        string withoutImages = string.Concat(html.Split("base64,").Select((part, index) => index == 0 ? part : part[part.IndexOf('"')..]));
        Assert.All(
            ["<script", "src=", "href=\"http", "NaN", "Infinity", "\u001B", "\u202E"],
            text => Assert.DoesNotContain(text, withoutImages, StringComparison.Ordinal));
        var lines = html.Split('\n').Where(line => line.StartsWith("<svg", StringComparison.Ordinal));
        XElement[] figures = [.. lines.Select(line => XElement.Parse(line))];
        Assert.NotEmpty(figures);
        Assert.All(figures, figure => Assert.DoesNotContain("exception", figure.Value, StringComparison.OrdinalIgnoreCase));
        Assert.Distinct(figures.DescendantsAndSelf().Attributes("id").Select(id => id.Value));
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private double[][] Numbers(string name) => [.. folder.Lines(name).Skip(1).Select(line => Array.ConvertAll(line.Split(','), Number))];
}
