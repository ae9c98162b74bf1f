namespace Sbs.Models;

/// <summary>The draws of latent classes for one number of them, as their bridges need them.</summary>
internal sealed record ClassDraws(ClassLayout Layout, Posterior<Reals> Sampled);

/// <summary>The ways from fitted latent classes to those under another prior or of other respondents.</summary>
internal sealed class ClassPassages(ClassDraws fitted)
{
    /// <summary>An updated fit is searched anew whenever its respondents pass a power of this, since a rival partition may gain.</summary>
    private const double Growth = 1.25;

    /// <summary>Patterns are scored this many at a time.</summary>
    private const int BlockRows = 2 * PanelMatrix.PanelRows;

    private readonly ClassLayout layout = fitted.Layout;
    private readonly Patterns patterns = fitted.Layout.Patterns;

    private double PriorWeights => layout.PriorShapes[0];

    private double PriorItems => layout.PriorShapes[1];

    /// <summary>
    /// A path between two Dirichlet or normal priors passes through laws of the same kind, whose sweeps serve as they are. Only scouts
    /// take it: where one reweighting fails, a start that is fitted to them is the cheaper way to a precise result.
    /// </summary>
    /// <param name="points">The draws as they are reported.</param>
    /// <param name="toPoint">Reports any other draw.</param>
    /// <param name="hasClasses">Whether the fit has more than one class for any g, so that the other two priors matter.</param>
    public IEnumerable<ScaledPrior> Priors(Posterior<Point> points, Func<Reals, Point> toPoint, bool hasClasses)
    {
        Func<double, double, double, double> shapes = ScaledPrior.Between, sds = ScaledPrior.SdBetween;
        ScaledPrior Of(string name, double value, Func<double, ClassLayout> scaled, Func<double, double, double, double> between) =>
            ScaledPrior.Of(name, value, fitted.Sampled, points, toPoint, (from, to) =>
            {
                var (first, last) = (scaled(from), scaled(to));
                return Along(
                    last, () => LabelledPassages.Path(LogPrior(first), LogPrior(last), rho => Near(scaled(between(from, to, rho))))) with
                {
                    LogRatio = point => last.LogPrior(point.AsSpan()) - first.LogPrior(point.AsSpan()),
                    Path = null,
                    NeedsSearch = layout.Groups > 1,
                };
            }) with
            {
                LeastGain = factor => GroupChecks.LogEmptyGroupFactor(layout.Groups, scaled(factor).PriorShapes[0], patterns.Total),
            };

        if (hasClasses)
        {
            yield return Of(
                "prior-weights", PriorWeights, factor => new(patterns, layout.Groups, factor * PriorWeights, PriorItems), shapes);
        }

        yield return Of("prior-items", PriorItems, factor => new(patterns, layout.Groups, PriorWeights, factor * PriorItems), shapes);
        if (hasClasses && patterns.Strata is { } strata)
        {
            yield return Of("prior-sd", strata.PriorSd, factor => new(patterns, layout.Groups, PriorWeights, PriorItems, factor), sds);
        }
    }

    /// <summary>Respondents with the same answers and covariates have the same score, so each pattern is left out once.</summary>
    public RowSet Rows()
    {
        double[] counts = patterns.Counts[..patterns.Count];
        Passage<Reals> Without(int pattern)
        {
            var (own, logs) = (Block(pattern, pattern + 1), new Pool<double[]>(() => new double[PanelMatrix.PanelRows]));
            double LogLikelihood(Reals point)
            {
                using var lease = logs.Rent();
                own(point, lease.Item);
                return lease.Item[0];
            }

            var rest = layout.For(Subset(0, counts.Length, other => counts[other] - (other == pattern ? 1 : 0)));
            return Along(rest, () => LabelledPassages.Path<Reals>(LogLikelihood, _ => 0, _ => (new MarginalClasses(rest), _ => 0)));
        }

        return new(
            counts, _ => new RowScorer<Reals>(new Departure<Reals>(fitted.Sampled).Thinned(2 * RowSet.EnoughDraws), counts, Block, Without)
            {
                BlockRows = BlockRows,
            })
        {
            RowOf = entry => patterns.OfRow[entry],
        };
    }

    /// <summary>
    /// To the same model of more respondents; null if it is to be searched anew, or if its answers stand in other places.
    /// </summary>
    public Continuation<Reals>? To(ClassLayout more)
    {
        static double Stage(Patterns rows) => Math.Floor(Math.Log(rows.Total, Growth));
        static IEnumerable<string> Answers(Patterns rows) => rows.Items.SelectMany(item => item.Levels.Prepend(item.Name));
        MarginalClasses before = new(layout), after = new(more);
        return layout.Groups == 1 || Stage(patterns) != Stage(more.Patterns) || !Answers(patterns).SequenceEqual(Answers(more.Patterns))
            ? null
            : new(fitted.Sampled, () =>
                Along(more, () => LabelledPassages.Path<Reals>(before.LogJoint, after.LogJoint, _ => (after, after.LogJoint))) with
                {
                    Transports = [_ => draws => Array.ConvertAll(draws, draw => (draw, after.LogJoint(draw) - before.LogJoint(draw)))],
                });
    }

    private static Func<Reals, double> LogPrior(ClassLayout under) => point => under.LogPrior(point.AsSpan());

    private static (ILabelledModel<Reals>, Func<Reals, double>) Near(ClassLayout between) =>
        (new MarginalClasses(between), LogPrior(between));

    private static Passage<Reals> Along(ClassLayout to, Func<PosteriorBridge<Reals>> path)
    {
        var passage = LabelledPassages.Along(() => path() with { Codec = RealPlans.Codec }, journey => ClassPlan.Of(
            to,
            refine: true,
            new(() => ClassVariational.Optima(to, restarts: 1, tolerance: 1e-3, journey.Key, journey.Execution)),
            new(journey.Settings, journey.Key, journey.Execution)));

        // With one class the plan starts at the posterior itself.
        return to.Groups > 1 ? passage : passage with { Path = null };
    }

    /// <summary>Some of the patterns, with other counts. They keep their order.</summary>
    private Patterns Subset(int first, int end, Func<int, double> countOf)
    {
        int[][] answers = Spans.Tabulate(end - first, pattern => patterns.Answers(first + pattern));
        var strata = patterns.Strata is { } all
            ? Strata.Of(Spans.Tabulate(answers.Length, pattern => all.Values[patterns.StratumOf[first + pattern]]), all.Terms, all.PriorSd)
            : null;
        return new(
            patterns.Items,
            Spans.Tabulate(patterns.Items.Length, item => Array.ConvertAll(answers, given => given[item]).AsImmutable()),
            new ReadOnlyMemory<double>(Spans.Tabulate(answers.Length, pattern => countOf(first + pattern))),
            strata);
    }

    private RowLikelihoods<Reals> Block(int first, int end)
    {
        var block = layout.For(Subset(first, end, _ => 1));
        return (point, logs) =>
        {
            using var scratch = new Scratch<double>(block.TableLength + logs.Length);
            Span<double> table = scratch.Span[..block.TableLength], tops = scratch.Span[block.TableLength..];
            block.Patterns.Score(point.AsSpan()[..block.Length], table);
            block.Regression?.Adjust(point.AsSpan(), table);
            table[..logs.Length].CopyTo(tops);
            for (int cell = logs.Length; cell < table.Length; cell++)
            {
                tops[cell % logs.Length] = double.MaxNative(tops[cell % logs.Length], table[cell]);
            }

            logs.Clear();
            for (int row = 0; row < table.Length; row += logs.Length)
            {
                var own = table.Slice(row, logs.Length);
                Spans.AddScaled(own, -1, tops);
                Simd.Exp(own);
                Spans.AddScaled(logs, 1, own);
            }

            Simd.Log(logs);
            Spans.AddScaled(logs, 1, tops);
        };
    }
}
