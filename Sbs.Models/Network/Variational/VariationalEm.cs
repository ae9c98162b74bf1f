using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>Variational Bayes EM for the block model. The ties are summed here, and all pairs by an <see cref="IPairBound"/>.</summary>
internal sealed class VariationalEm(PairDesign design, BlockPrior prior, CancellationToken cancellation)
{
    /// <summary>A smaller gain in the bound ends the ascent.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>Smaller probabilities are taken as 0, since counts that hold them would lose them to rounding.</summary>
    private const double LeastProbability = 1e-12;

    private readonly IPairBound pairs = design.Strata is null ? new GridBound(design) : new StrataBound(design);

    /// <summary>
    /// A state to iterate from: these labels, the coefficients of another fit, and the likeliest block effects given both.
    /// </summary>
    public BlockVariational From(BlockSampler sampler, byte[] labels, BlockVariational? other)
    {
        using var lease = sampler.Rent();
        double[] beta = other?.Beta ?? new double[design.Terms];
        lease.Chain.Load(labels, beta);
        var (laws, blocks) = (lease.Chain.Laws(), design.Blocks(sampler.Groups));
        return new(
            sampler.Groups,
            BlockVariational.Indicators(labels, sampler.Groups),
            beta,
            other?.BetaCovariance ?? lease.Chain.CoefficientCovariance(),
            laws.Modes[..blocks],
            Array.ConvertAll(laws.Curvatures[..blocks], curvature => Math.Min(1, 1 / curvature)),
            double.NegativeInfinity);
    }

    /// <summary>Coordinate ascent: the parameters, then the labels. The bound never falls.</summary>
    public IEnumerable<BlockVariational> Steps(BlockVariational fit, int most)
    {
        double[] tau = BlockVariational.Transposed(fit.Tau, fit.Groups);
        for (int iteration = 0; iteration < most; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            double before = iteration == 0 ? double.NegativeInfinity : fit.Bound;
            var ascent = new ParameterAscent(design, prior, Ties(tau, fit.Groups), pairs.Given(tau, fit.Groups), fit);
            new Newton(Tolerance, pairs.ParameterSteps).Climb(ref ascent);
            fit = ascent.Fit with { Bound = ascent.HeightAt(0) - LabelDivergence(fit) };
            yield return fit;
            if (iteration == most - 1 || (iteration > 1 && fit.Bound - before < Tolerance))
            {
                break;
            }

            UpdateLabels(fit, tau);
            fit = fit with { Tau = BlockVariational.Transposed(tau, design.Size) };
        }
    }

    /// <summary>The expected sum of the ties in each block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Ties(double[] tau, int groups)
    {
        double[] sent = new double[groups], ordered = new double[groups * groups], ties = new double[design.Blocks(groups)];
        for (int node = 0; node < design.Size; node++)
        {
            Neighbours(0, node, tau, sent, design.Directed ? design.Size : node);
            for (int own = 0; own < groups; own++)
            {
                Spans.AddScaled(ordered.AsSpan(own * groups, groups), tau[(node * groups) + own], sent);
            }
        }

        for (int cell = 0; cell < ordered.Length; cell++)
        {
            ties[design.Block(cell / groups, cell % groups, groups)] += ordered[cell];
        }

        return ties;
    }

    /// <summary>Writes the expected sum of a node's ties with each group, among the nodes before <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Neighbours(int side, int node, double[] tau, Span<double> sums, int end)
    {
        ReadOnlySpan<int> others = design.Ties[side].Others(node), values = design.Ties[side].Values(node);
        sums.Clear();
        for (int index = 0; index < others.Length && others[index] < end; index++)
        {
            var theirs = tau.AsSpan(others[index] * sums.Length, sums.Length);
            double value = values[index];
            for (int group = 0; group < theirs.Length; group++)
            {
                sums[group] += value * theirs[group];
            }
        }
    }

    private void UpdateLabels(BlockVariational fit, double[] tau)
    {
        int groups = fit.Groups;
        double[] logWeights = fit.WeightShapes(prior), neighbours = new double[groups];
        double[] effects = Spans.Tabulate(design.Sides * groups * groups, cell =>
            fit.Alpha[design.Block(cell / groups / groups, cell % groups, cell / groups % groups, groups)]);
        Dirichlets.MeanLogs(logWeights);
        pairs.Visit(fit, tau, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (node, costs) =>
        {
            Span<double> logs = stackalloc double[groups];
            logWeights.CopyTo(logs);
            Spans.AddScaled(logs, -1, costs);
            for (int side = 0; side < design.Sides; side++)
            {
                Neighbours(side, node, tau, neighbours, design.Size);
                for (int other = 0; other < groups; other++)
                {
                    Spans.AddScaled(logs, neighbours[other], effects.AsSpan(((side * groups) + other) * groups));
                }
            }

            Spans.Softmax(logs);
            for (int group = 0; group < groups; group++)
            {
                tau[(node * groups) + group] = logs[group] > LeastProbability ? logs[group] : 0;
            }
        });
    }

    /// <summary>The divergence of the labels and weights from their prior, with q(π) at its best.</summary>
    private double LabelDivergence(BlockVariational fit)
    {
        double[] logs = Array.ConvertAll(fit.Tau, tau => Math.Max(tau, LeastProbability));
        Simd.Log(logs);
        return Spans.Dot(fit.Tau, logs)
            + Dirichlets.LogNormaliser(fit.WeightShapes(prior)) - Dirichlets.LogNormaliser(Spans.Tabulate(fit.Groups, _ => prior.Weights));
    }
}
