using static Sbs.Models.Numerals;

namespace Sbs.Models;

/// <summary>What is said about a fit under other scales of its priors.</summary>
/// <param name="fit">A fit that has its sensitivity.</param>
/// <param name="headline">The parameters that conclusions rest on.</param>
/// <param name="noun">What its groups are called.</param>
/// <param name="hasSigns">Whether their signs are conclusions.</param>
internal sealed class SensitivityOutline(Fit fit, ComparedParameter[] headline, GroupNoun noun, bool hasSigns)
{
    /// <summary>An interval's end that crosses 0 by moving fewer sds than this does so by the noise of the draws.</summary>
    private const double Noise = 0.1;

    private const int MostPanels = 5, MostNamed = 4;

    private readonly PriorVariant[][] curves = [.. fit.Sensitivity.GroupBy(variant => variant.Prior).Select(curve => curve.ToArray())];

    private readonly ComparedParameter[] watched =
        [.. headline.Where(parameter => parameter.Exact.Varies).IntersectBy(fit.Best.Parameters.Select(one => one.Name), one => one.Name)];

    public static Scale Factors(string prior, IEnumerable<double> values) => Scale.Named(prior, [.. values.Select(Short)]);

    public static string Short(double value) => Invariant.Say($"{value:G4}");

    /// <summary>A sentence or more for each prior.</summary>
    public IEnumerable<string> Findings() => curves.Select(curve =>
    {
        var (trusted, own) = (Array.FindAll(curve, variant => variant.Reliable), Own(curve));
        if (trusted.Length < 2)
        {
            return $"The results under other values of {own.Prior} are not reliable.";
        }

        double[] evidences = Array.ConvertAll(trusted, variant => variant.LogEvidence.Value);
        string[] changes = [.. ChangesOfGroups(trusted, own), .. hasSigns ? ChangesOfIntervals(trusted, own) : []];
        string[] doubted = [.. curve.Where(variant => !variant.Reliable).Select(variant => Short(variant.Value))];
        return $"With {own.Prior} from {Short(trusted[0].Value)} to {Short(trusted[^1].Value)}, the log evidence lies between "
            + $"{Fixed(evidences.Min(), 1)} and {Fixed(evidences.Max(), 1)}"
            + (changes.Length == 0 ? ", and no conclusion changes." : $", and conclusions change: {string.Join("; ", changes)}.")
            + (doubted.Length == 0 ? "" : $" That leaves out {Models.Findings.Series(doubted)}, where the result is not reliable.");
    });

    public IEnumerable<Section> Sections() => curves.Select((curve, index) =>
        new Section($"Sensitivity to {curve[0].Prior}", Table(curve), Note()) { Figures = () => [Figure(curve, index + 1)] });

    public Fields Fields() => new Fields().Objects("sensitivity", fit.Sensitivity.Select((variant, point) => Head(variant)
        .Whole("bestGroups", variant.BestGroups)
        .Objects("parameters", variant.Parameters.Select(Law))
        .Objects("models", fit.Models.Select(model => OfModel(model, model.Sensitivity[point])))));

    private static PriorVariant Own(PriorVariant[] curve) => Array.Find(curve, variant => variant.Multiplier == 1)!;

    private static string Signed(double shift) => Invariant.Say($"{shift:+0.00;-0.00;0.00}");

    private static Fields Head(PriorVariant variant) => new Fields()
        .Text("prior", variant.Prior)
        .Number("factor", variant.Multiplier)
        .Number("value", variant.Value)
        .Estimate("logEvidence", variant.LogEvidence)
        .Flag("reliable", variant.Reliable);

    private static Fields Law(ParameterSummary parameter) => FitFields.Law(parameter.Name, parameter);

    /// <summary>1 if the 95% interval lies above 0, −1 if below, and 0 if it covers 0.</summary>
    private static int Side(Summary law) => law.Q025 > 0 ? 1 : law.Q975 < 0 ? -1 : 0;

    /// <summary>The values at which something holds: "at 0.5 and below", "at 10", "at 0.25 and 25".</summary>
    private static string Where(PriorVariant[] curve, Func<PriorVariant, bool> holds)
    {
        var (all, low, high) =
            (curve.Where(holds).ToArray(), curve.TakeWhile(holds).Count(), Enumerable.Reverse(curve).TakeWhile(holds).Count());
        return all.Length > 1 && low == all.Length ? $"at {Short(all[^1].Value)} and below"
            : all.Length > 1 && high == all.Length ? $"at {Short(all[0].Value)} and above"
            : $"at {Models.Findings.Series(Array.ConvertAll(all, variant => Short(variant.Value)))}";
    }

    private Fields OfModel(ModelFit model, PriorVariant variant) => new Fields()
        .Whole("groups", model.Groups)
        .Estimate("logEvidence", variant.LogEvidence)
        .Estimate("probability", new ModelProbability(variant.LogProbability).Probability)
        .Flag("reliable", variant.Reliable)
        .Text("method", variant.Multiplier == 1 ? "fitted" : variant.Way.ToString().ToLowerInvariant())
        .Concat(fit.Models.Count > 1 ? new Fields().Objects("parameters", variant.Parameters.Select(Law)) : new());

    private IEnumerable<string> ChangesOfGroups(PriorVariant[] curve, PriorVariant own) =>
        curve.Select(variant => variant.BestGroups).Distinct().Where(groups => groups != own.BestGroups).Select(groups =>
            $"the data favour {noun.Count(groups)} {Where(curve, variant => variant.BestGroups == groups)}");

    private IEnumerable<string> ChangesOfIntervals(PriorVariant[] curve, PriorVariant own)
    {
        var laws =
            curve.Append(own).Distinct().ToDictionary(variant => variant, variant => variant.Parameters.ToDictionary(law => law.Name));
        string? Change(string name, PriorVariant variant)
        {
            var (before, after) = (laws[own][name], laws[variant][name]);
            double moved = Side(before) + Side(after) > 0 ? after.Q025 - before.Q025 : after.Q975 - before.Q975;
            return Side(before) == Side(after) || Math.Abs(moved) < Noise * Math.Min(before.Sd, after.Sd) ? null
                : before.Mean * after.Mean < 0 && Side(after) != 0 ? "the sign changes, with a 95% interval clear of 0, for"
                : before.Mean * after.Mean < 0 ? "the sign changes, and the 95% interval covers 0, for"
                : Side(after) == 0 ? "the 95% interval comes to cover 0 for"
                : "the 95% interval no longer covers 0 for";
        }

        var changes =
            from parameter in watched
            from change in curve.Select(variant => Change(parameter.Name, variant)).OfType<string>().Distinct()
            group Wording.Quote(parameter.Label) by (change, Place: Where(curve, variant => Change(parameter.Name, variant) == change));
        return changes.Select(names => $"{names.Key.change} {Models.Findings.Series([.. names], MostNamed)} {names.Key.Place}");
    }

    /// <summary>Each watched parameter's shift from the fit's own mean, in the fit's own sds.</summary>
    private (ComparedParameter Parameter, double Shift)[] Shifts(PriorVariant variant)
    {
        var laws = variant.Parameters.ToDictionary(law => law.Name);
        return Array.ConvertAll(watched, one => (one, (laws[one.Name].Mean - fit.Best[one.Name].Mean) / fit.Best[one.Name].Sd));
    }

    private Prose Note() => new(
        "The middle row has the scale that the priors below state."
        + (fit.Models.Count > 1 ? " The evidence is averaged over g, and the means are for the g that this fit favours." : ""));

    private Tabular Table(PriorVariant[] curve) => new Tabular(
        [curve[0].Prior, "log evidence", "best g", "p(g | Y)", "largest shift of a mean", ""],
        Array.ConvertAll<PriorVariant, string[]>(curve, variant =>
        {
            var (parameter, shift) = Shifts(variant).OrderByDescending(one => Math.Abs(one.Shift)).FirstOrDefault();
            var best = Across(variant).MaxBy(one => one.LogEvidence.Value)!;
            return
            [
                Short(variant.Value),
                RunSections.WithError(variant.LogEvidence),
                fit.Models.Count > 1 ? Count(variant.BestGroups) : "",
                fit.Models.Count > 1 ? Probability(best.LogProbability.Value) : "",
                variant.Multiplier == 1 ? "(this fit)"
                    : parameter is null ? "" : $"{Signed(shift)} sd, {PlainText.Shorten(parameter.Label, 30)}",
                variant.Reliable ? "" : "not reliable",
            ];
        }))
    {
        WordColumns = [4, 5],
    }.WithoutEmptyColumns();

    /// <summary>The same prior and scale for each number of groups.</summary>
    private PriorVariant[] Across(PriorVariant variant) =>
        [.. fit.Models.Select(model => model.Sensitivity.First(one => (one.Prior, one.Multiplier) == (variant.Prior, variant.Multiplier)))];

    private ChartFigure Figure(PriorVariant[] curve, int number)
    {
        // The values themselves have too many digits to stand side by side.
        var scale = Factors($"{curve[0].Prior}, times {Short(Own(curve).Value)}", curve.Select(variant => variant.Multiplier));
        Vertex[] Line(Func<PriorVariant, double> height) => [.. curve.Select((variant, place) => new Vertex(place, height(variant)))];
        var evidence = new LineMark(null, Hue.Blue, Line(variant => variant.LogEvidence.Value), 1.5, Symbol.Dot);
        var doubted = Line(variant => variant.Reliable ? double.NaN : variant.LogEvidence.Value);
        List<Chart> panels =
            [new(1, scale, new(null), evidence, new LineMark(null, Hue.Orange, doubted, 0, Symbol.Diamond)) { Title = "log evidence" }];
        if (fit.Models.Count > 1)
        {
            double Chance(PriorVariant variant, int model) => Math.Exp(Across(variant)[model].LogProbability.Value);
            int[] all = [.. Enumerable.Range(0, fit.Models.Count)];
            int[] shown = Models.Figure.Foremost(all, Enum.GetValues<Hue>().Length, model => curve.Max(variant => Chance(variant, model)));
            var lines = shown.Select((model, hue) =>
                new LineMark($"{fit.Models[model].Groups}", (Hue)hue, Line(variant => Chance(variant, model)), 1.5, Symbol.Dot));
            panels.Add(new(2, scale, new(null, -0.04, 1.04), [.. lines]) { Title = "p(g | Y) for each g" });
        }

        var moved = curve.SelectMany(Shifts).GroupBy(one => one.Parameter, one => Math.Abs(one.Shift)).ToArray();
        var foremost = Models.Figure.Foremost(moved, MostPanels + 1 - panels.Count, shifts => shifts.Max());
        foreach (var parameter in foremost.Select(shifts => shifts.Key))
        {
            Vertex[] Of(Func<Summary, double> mark) => Line(variant => mark(variant[parameter.Name]));
            bool meetsZero = hasSigns && curve.Select(variant => Side(variant[parameter.Name])).Distinct().ToArray() is not [1 or -1];
            panels.Add(new(
                panels.Count + 1,
                scale,
                new(null),
                new BandMark(null, Of(law => law.Q975), Of(law => law.Q025)),
                new LineMark(null, Hue.Grey, meetsZero ? Of(_ => 0) : [], 0.7),
                new LineMark(null, Hue.Blue, Of(law => law.Mean), 1.5, Symbol.Dot))
            {
                Title = PlainText.Shorten(parameter.Label, 34),
            });
        }

        string caption = $"The evidence, and the means and 95% intervals that move most, as {curve[0].Prior} changes. "
            + "The fit itself is at 1."
            + (Array.TrueForAll(curve, variant => variant.Reliable) ? "" : " Orange marks a result that is not reliable.");
        return new($"sensitivity{number}", caption, [.. panels]) { PerLine = 3, Height = 250 };
    }
}
