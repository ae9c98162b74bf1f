using static Sbs.Core.Invariant;

namespace Sbs.Models;

/// <summary>The columns of one design on the scale of their prior.</summary>
/// <param name="Columns">Their values.</param>
/// <param name="Map">From their coefficients to those in the data's units.</param>
/// <param name="Scale">The sd of each coefficient's normal prior, or the scale of each group sd's half-normal one.</param>
internal sealed record ScaledDesign(double[][] Columns, CoefficientMap Map, double Scale);

/// <summary>All of a regression's priors that does not depend on its rows any more. Its scales hold no columns.</summary>
internal sealed record PriorTerms(
    string[] Names, ScaledDesign Fixed, ScaledDesign[] Groups, double Level, double FamilyScale, ImmutableArray<string> Words);

/// <summary>The priors of a regression: those that were asked for, or else weak ones that follow the data's units and origins.</summary>
internal sealed class RegressionPriors
{
    /// <summary>A group sd of 2.5 spreads 95% of the odds or rates over a factor of 18,000, which is seldom exceeded.</summary>
    private const double LinkScale = 2.5;

    /// <summary>Added to the total of the counts, so that the rate has a logarithm when all are 0.</summary>
    private const double HalfCount = 0.5;

    private readonly List<string> words = [];
    private readonly string[] names;

    public RegressionPriors(RegressionModel model, RegressionData data)
    {
        var (design, isGaussian) = (data.Design, model.Family == RegressionFamily.Gaussian);
        bool hasLevel = design.Fixed.Constant.Length > 0;
        names = NamesOf(design);
        var response = Scaling.Of(
            data.Response.Values.Zip(data.Offset, (value, offset) => isGaussian ? value - offset : -offset).Zip(data.Counts),
            isGaussian ? data.Response.Name : "offset",
            standardise: true,
            hasLevel,
            Edition.Current);
        double unit = isGaussian ? response.Scale : 1, usualScale = isGaussian ? unit : LinkScale;
        bool isCount = model.Family is RegressionFamily.Poisson or RegressionFamily.NegativeBinomial;
        Level = model.PriorSd.IsSome || !hasLevel ? 0 : isCount ? LogRate(data) : response.Centre + 0.0;

        List<string> caps = [];
        ScaledDesign Scaled(ModelMatrix matrix, Option<double> given, double usual, bool mayMix)
        {
            if (given.Case is double scale)
            {
                double[][] columns = Array.ConvertAll(matrix.Columns, data.Frame.Of);
                foreach (var (name, values) in matrix.Names.Zip(columns))
                {
                    Scaling.CheckSize(values.Max(Math.Abs), name);
                }

                return new(columns, CoefficientMap.Identity(columns.Length), scale);
            }

            var standard = new StandardDesign(matrix, data.Frame, data.Counts, mayMix);
            caps.AddRange(matrix == design.Fixed ? standard.Caps(unit) : []);
            return new(standard.Columns, standard.Map, usual);
        }

        Fixed = Scaled(design.Fixed, model.PriorSd, Scaling.DefaultPriorSd * unit, mayMix: true);
        Groups = Array.ConvertAll(design.Groups, group => Scaled(group.Matrix, model.PriorScale, usualScale, group.Term.IsCorrelated));
        FamilyScale = model.PriorScale.IfNone(usualScale);

        words.Add(model.PriorSd.IsSome
            ? Scaling.DescribePrior(model.PriorSd, design.Formula.Fixed.HasIntercept ? "the intercept" : "", 0)
            : DescribeCoefficients(design, isGaussian));
        words.AddRange([.. caps, .. DescribeGroups(design, model.PriorScale.IsSome)]);
        words.AddRange(model.Family.Parameters().Select(name => Say($"{name}: half-normal({FamilyScale:G4}).")));
    }

    /// <summary>The priors of an earlier fit, for a design with more rows.</summary>
    public RegressionPriors(PriorTerms first, RegressionData data)
    {
        names = NamesOf(data.Design);
        Failures.All(Failures.Require(
            names.SequenceEqual(first.Names),
            $"With the new rows the model has {Wording.List(names)}, and the fit has priors for {Wording.List(first.Names)}. "
            + "Fit all the rows anew.")).OrThrow();
        ScaledDesign Scaled(ModelMatrix matrix, ScaledDesign scale) =>
            scale with { Columns = scale.Map.Mix(Array.ConvertAll(matrix.Columns, data.Frame.Of)) };
        (Fixed, Level, FamilyScale, words) = (Scaled(data.Design.Fixed, first.Fixed), first.Level, first.FamilyScale, [.. first.Words]);
        Groups = [.. data.Design.Groups.Zip(first.Groups, (group, scale) => Scaled(group.Matrix, scale))];
    }

    public ScaledDesign Fixed { get; }

    /// <summary>The prior mean of the linear predictor at the predictors' means, besides the offset.</summary>
    public double Level { get; }

    public ScaledDesign[] Groups { get; }

    /// <summary>Of the half-normal prior on sigma or the dispersion.</summary>
    public double FamilyScale { get; }

    public ImmutableArray<string> Words => [.. words];

    public PriorTerms Terms =>
        new(names, Fixed with { Columns = [] }, Array.ConvertAll(Groups, scale => scale with { Columns = [] }), Level, FamilyScale, Words);

    private static string[] NamesOf(RegressionDesign design) =>
        [.. design.Fixed.Names, .. design.Groups.SelectMany(group => group.SdNames)];

    /// <summary>The log of the events per unit of exposure.</summary>
    private static double LogRate(RegressionData data) =>
        Math.Log(Spans.Dot(data.Response.Values, data.Counts) + HalfCount)
        - Spans.LogSumExp([.. data.Offset.Zip(data.Counts, (offset, count) => offset + Math.Log(count))]);

    private string DescribeCoefficients(RegressionDesign design, bool isGaussian)
    {
        bool hasLevel = design.Fixed.Constant.Length > 0;
        string spread = hasLevel ? "sd" : "root mean square";
        string level = design.Formula.Fixed.HasIntercept ? "the intercept" : "the mean of each level";
        bool isPlain = design.Fixed.Columns.All(column => column.Parts is [] or [{ Quantity.Kind: not QuantityKind.Numbers }]);
        return Say($"Coefficients: Normal(0, sd {Fixed.Scale:G4}) for a change of one {spread} in the predictor")
            + (isGaussian ? Say($", which is {Scaling.DefaultPriorSd} {spread}s of the response.") : ".")
            + (hasLevel ? Say($" At the predictors' means, {level}: Normal({Level:G6}, sd {Fixed.Scale:G4}).") : "")
            + (isPlain ? "" : " A product or a function counts only for what its lower terms leave unexplained.");
    }

    private IEnumerable<string> DescribeGroups(RegressionDesign design, bool isGiven)
    {
        bool hasSlopes = design.Groups.Any(group => group.Width > group.Matrix.Constant.Length);
        if (design.Groups.Length > 0)
        {
            yield return Say($"Group sds: half-normal({FamilyScale:G4})")
                + (isGiven ? ", in the data's own units." : hasSlopes ? ", with the predictors scaled as for the coefficients." : ".")
                + (design.Groups.Any(group => group.Pairs.Length > 0) ? " On that scale, every correlation matrix is equally likely." : "");
        }
    }
}
