using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>What all fits hold, and how it is put together from the posteriors.</summary>
/// <param name="Seed">The seed of the run.</param>
/// <param name="Title">The model and its data.</param>
/// <param name="Start">Where the bridge started, in words.</param>
/// <param name="Priors">The priors, in words.</param>
/// <param name="Warnings">Notes on the data; <see cref="With"/> adds those of the runs.</param>
internal sealed record FitContents(long Seed, string Title, string Start, ImmutableArray<string> Priors, ImmutableArray<string> Warnings)
{
    /// <summary>For the moments of an approximation that have no closed form.</summary>
    private const int ApproximationDraws = 2000;

    public ImmutableArray<ModelFit> Models { get; init; }

    public ImmutableArray<AveragedParameter> Averaged { get; private init; }

    /// <summary>What was read; null for a model that is given no data.</summary>
    public Reading? Reading { get; init; }

    /// <summary>The names of the parameters that rest on the prior alone, because the data are separated or too rare.</summary>
    public ImmutableArray<string> PriorBound { get; init; } = [];

    /// <summary>Whether the run was ended by its deadline.</summary>
    public bool Partial { get; init; }

    public ImmutableArray<PriorVariant> Sensitivity { get; init; } = [];

    public Option<LeaveOneOut> Loo { get; init; }

    public Option<Estimate> LogPredictiveDensity { get; init; }

    /// <summary>Summarises each value of the draws that <paramref name="labelOf"/> gives a label.</summary>
    public static ModelFit Summarise(
        int groups, Posterior<Point> posterior, Approximation? approximation, Execution execution, Func<int, string?>? labelOf = null)
    {
        var names = posterior.Draws[0].Names;
        labelOf ??= index => names[index];
        int[] shown = [.. Enumerable.Range(0, names.Length).Where(index => labelOf(index) is not null)];
        var draws = approximation is not null && Array.Exists(shown, index => approximation.Moments(index) is null)
            ? Spans.Tabulate(ApproximationDraws, index => approximation.Draw(new Key(index).Open()))
            : [];
        var summaries = Summaries(posterior, shown, execution);
        var parameters = Spans.Tabulate(shown.Length, position =>
        {
            int index = shown[position];
            var summary = new ParameterSummary(summaries[position], names[index]) { Label = labelOf(index)! };
            if (!double.IsFinite(summary.Mean + summary.Sd + summary.Mcse))
            {
                throw new SbsException(NotFinite(posterior, index));
            }

            if (approximation is null)
            {
                return summary;
            }

            var (mean, sd) = approximation.Moments(index) ?? MeanAndSd(Array.ConvertAll(draws, point => point.Values[index]));
            return double.IsFinite(mean + sd) ? summary with { ApproximateMean = mean, ApproximateSd = sd } : summary;
        });
        return new(groups, posterior, parameters.AsImmutable(), approximation);
    }

    /// <summary>Of the values at some positions of the draws.</summary>
    public static Summary[] Summaries(Posterior<Point> posterior, int[] indices, Execution execution) =>
    [
        .. execution
            .MapChunks(indices.Length, (first, end) => Summaries(posterior, indices[first..end]), Math.Clamp(indices.Length / 4, 2, 16))
            .SelectMany(chunk => chunk),
    ];

    /// <summary>Adds the models with their probabilities and warnings, and the average of each common parameter.</summary>
    public FitContents With(ModelFit[] models, IEnumerable<string> common)
    {
        var exact = ModelChoice.Probabilities(Array.ConvertAll(models, model => model.LogEvidence)).OrThrow();
        var approximate = Array.TrueForAll(models, model => model.ApproximateLogEvidence.IsSome)
            ? Weights.FromLogs(Array.ConvertAll(models, model => model.ApproximateLogEvidence.IfNone(0)))
            : null;
        IEnumerable<string> WarningsOf(ModelFit model) =>
            model.Diagnostics.Warnings.Select(text => models.Length > 1 ? $"g = {model.Groups}: {text}" : text);
        return this with
        {
            Models = Spans.Tabulate(models.Length, index => models[index] with
            {
                LogProbability = exact[index].LogProbability,
                ApproximateLogProbability = approximate is null ? Option<double>.None : approximate.Logs[index],
            }).AsImmutable(),
            Averaged = [.. common.Select(name => Average(name, models, approximate))],
            Warnings = [.. Warnings, .. models.SelectMany(WarningsOf)],
        };
    }

    /// <summary>Fetching a draw from memory costs more than summarising it, so each fetch serves several values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Summary[] Summaries(Posterior<Point> posterior, int[] indices)
    {
        var draws = posterior.Draws.AsSpan();
        int count = draws.Length;
        using var columns = new Scratch<double>(checked(indices.Length * count));
        var cells = columns.Span;
        for (int draw = 0; draw < count; draw++)
        {
            // A draw without weight may lie anywhere, even at infinity.
            var values = draws[draw].Values.AsSpan();
            for (int column = 0; column < indices.Length; column++)
            {
                cells[(column * count) + draw] = posterior.Weights[draw] > 0 ? values[indices[column]] : 0;
            }
        }

        return Spans.Tabulate(indices.Length, column => posterior.Summarise(columns.Span.Slice(column * count, count)));
    }

    private static SamplerError NotFinite(Posterior<Point> posterior, int index)
    {
        string name = Wording.Quote(posterior.Draws[0].Names[index]);
        return posterior.Draws.Where((draw, place) => posterior.Weights[place] > 0 && double.IsNaN(draw.Values[index])).FirstOrDefault()
            is { } undefined
            ? new($"{name} is not a number at some draws, such as {undefined}. Report only what is defined at all of them.")
            : new($"The draws of {name} overflow. Its posterior may be improper: give it a prior with lighter tails.");
    }

    private static AveragedParameter Average(string name, ModelFit[] models, Weights? approximate)
    {
        var each = Array.ConvertAll(models, model => model[name]);
        var exact = each is [var only]
            ? new AveragedSummary(only) { WithinVariance = only.Sd * only.Sd }
            : ModelChoice.Average(Array.ConvertAll(models, model => model.Posterior), point => point[name]).OrThrow();
        if (Array.Exists(each, parameter => parameter.ApproximateMean.IsNone))
        {
            return new(exact, name);
        }

        var (mean, within, between) = ModelChoice.Moments(
            [.. approximate?.Values ?? [1]],
            Array.ConvertAll(each, parameter => (parameter.ApproximateMean.IfNone(0), parameter.ApproximateSd.IfNone(0))));
        return new(exact, name)
        {
            ApproximateMean = mean,
            ApproximateSd = Math.Sqrt(within + between),
            ApproximateWithinVariance = within,
            ApproximateBetweenVariance = between,
        };
    }

    private static (double Mean, double Sd) MeanAndSd(double[] values)
    {
        double mean = values.Average();
        return (mean, Math.Sqrt(values.Average(value => (value - mean) * (value - mean))));
    }
}
