using MathNet.Numerics.RootFinding;

namespace Sbs.Models;

/// <summary>
/// A start seen from both sides: by its own draws, which show where it wastes mass, and by chains on the posterior, which show where it
/// lacks mass. The two are weighted as in bridge sampling (Meng and Wong, 1996), so that no weight is large however poor the start is.
/// </summary>
internal sealed class Survey
{
    /// <summary>States of a chain that are worth one independent draw.</summary>
    public const double StatesPerDraw = 3;

    /// <summary>A weight this many times the mean marks a point that the start covers badly.</summary>
    private const double HeavyWeight = 30;

    /// <summary>
    /// A point is in a heavy tail if a draw there adds <see cref="HeavyInTails"/> times the average to the variances.
    /// <see cref="TailsInLoss"/> weighs such tails in the <see cref="Loss"/>.
    /// </summary>
    private const double HeavyInTails = 500, TailsInLoss = 3;

    /// <summary>Weights count up to this many times the mean, since no survey can measure how rare larger ones are.</summary>
    private const double LargestWeight = 300;

    public Survey(RealStart start, EvaluatedPoints draws, double[] drawnLogAlphas, EvaluatedPoints chains, TailBoost boost)
    {
        (Chains, All) = (chains, EvaluatedPoints.Join(draws, chains));
        ChainLogAlphas = Spans.Tabulate(chains.Points.Length, index => LogAlpha(start, chains.Points[index], chains.Heights[index]));
        double[] logAlphas = [.. drawnLogAlphas, .. ChainLogAlphas];
        double drawn = drawnLogAlphas.Length, walked = ChainLogAlphas.Length / StatesPerDraw;

        // The chains visit each point this many times as often as the posterior does.
        Boosts = Array.ConvertAll(All.Points, boost.At);
        Spans.Scale(Boosts, Boosts.Skip(drawnLogAlphas.Length).Select(factor => 1 / factor).DefaultIfEmpty(1).Average());
        double[] WeightsAt(double logEvidence) => Spans.Tabulate(logAlphas.Length, index =>
            (index < drawn ? 1 : 1 / StatesPerDraw) / ((drawn * Math.Exp(logEvidence - logAlphas[index])) + (walked * Boosts[index])));
        LogEvidence = walked == 0
            ? Spans.LogSumExp(logAlphas) - Math.Log(drawn)
            : Root(guess => Spans.Sum(WeightsAt(guess)) - 1, logAlphas, ChainLogAlphas.Order().ElementAt((ChainLogAlphas.Length - 1) / 2));
        Weights = WeightsAt(LogEvidence);
        Spans.Scale(Weights, 1 / Spans.Sum(Weights));
        Effective = 1 / Weights.Select((weight, index) => weight * weight * (index < drawn ? 1 : StatesPerDraw)).Sum();
        double Mean(Func<double, double> ofLogWeight) =>
            Weights.Select((weight, index) => weight > 0 ? weight * ofLogWeight(logAlphas[index] - LogEvidence) : 0).Sum();
        Cost = Mean(log => Math.Min(Math.Exp(log), LargestWeight));
        Divergence = Mean(log => log);
        BadlyCovered = Mean(log => log > Math.Log(HeavyWeight) ? 1 : 0);
    }

    public EvaluatedPoints Chains { get; }

    /// <summary>For each of <see cref="All"/>, the density of the chains over that of the posterior.</summary>
    public double[] Boosts { get; }

    /// <summary>What a run keeps of this survey.</summary>
    public Witness Witness => new(LogEvidence, Cost, ChainLogAlphas, Boosts[^ChainLogAlphas.Length..]);

    private double[] ChainLogAlphas { get; }

    /// <summary>The draws and then the chains.</summary>
    public EvaluatedPoints All { get; }

    /// <summary>These make <see cref="All"/> a sample of the posterior.</summary>
    public double[] Weights { get; }

    public double Effective { get; }

    public double LogEvidence { get; }

    /// <summary>The draws from the start that are worth one from the posterior.</summary>
    public double Cost { get; }

    /// <summary>The Kullback–Leibler divergence of the start from the posterior.</summary>
    public double Divergence { get; }

    /// <summary>The share of the posterior where the weights are heavy.</summary>
    public double BadlyCovered { get; }

    /// <summary>The share of the chains' time where a draw would add heavily to the variances.</summary>
    public double HeavyTails => Witness.TailsBeyond(HeavyInTails);

    /// <summary>Falls as the start improves: by its divergence while it is far off, and by its cost and tails once it is near.</summary>
    public double Loss => Math.Log(Cost) + Divergence + (TailsInLoss * HeavyTails);

    /// <summary>A survey of which only log α is known, at the start's draws and at the chains' states.</summary>
    public static Survey OfRatios(double[] drawn, double[] walked)
    {
        static EvaluatedPoints Nowhere(double[] logAlphas) => new(Array.ConvertAll(logAlphas, _ => Reals.Empty), logAlphas);
        return new(Starts.From(_ => Reals.Empty, _ => 0), Nowhere(drawn), drawn, Nowhere(walked), TailBoost.None);
    }

    /// <summary>Finite even where the start's density has underflowed.</summary>
    public static double LogAlpha(RealStart start, Reals point, double height) => height - double.MaxNumber(start.LogDensity(point), -1e6);

    /// <summary>The log evidence at which the weights sum to 1. It lies among the log α, and not far below the chains' median.</summary>
    private static double Root(Func<double, double> excess, double[] logAlphas, double median)
    {
        const double Margin = 30, FarBelow = 100, FarAbove = 1e6;
        double low = Math.Max(logAlphas.Where(double.IsFinite).DefaultIfEmpty(median).Min(), median - FarBelow) - Margin;
        double high = Math.Min(Spans.Max(logAlphas), median + FarAbove) + Margin;
        return Brent.TryFindRoot(excess, low, high, 1e-3, 100, out double root) ? root : median;
    }
}
