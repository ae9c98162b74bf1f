using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// The bound on the sparse path, from the expected number of pairs of each pattern in each block. Binary ties get a Jaakkola–Jordan
/// parameter for each pattern and block, which is at least as tight as one for each pair.
/// </summary>
internal sealed class StrataBound(PairDesign design) : IPairBound
{
    private readonly NodeStrata strata = design.Strata!;

    public int ParameterSteps => 4;

    public Func<BlockVariational, BoundSums> Given(double[] tau, int groups)
    {
        double[] counts = Count(tau, groups);
        return fit => Sum(fit, counts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(BlockVariational fit, double[] tau, Action<int, double[]> update)
    {
        int groups = fit.Groups;
        double[] members = Members(tau, groups), table = Table(fit), fixedCosts = new double[groups], costs = new double[groups];
        void Add(double[] sums, int side, int pattern, ReadOnlySpan<double> others, double sign)
        {
            for (int own = 0, row = ((side * strata.PatternCount) + pattern) * groups; own < groups; own++)
            {
                sums[own] += sign * Spans.Dot(others, table.AsSpan((row + own) * groups));
            }
        }

        // While a stratum is visited, only its own counts change.
        for (int stratum = 0; stratum < strata.Count; stratum++)
        {
            Array.Clear(fixedCosts);
            for (int cell = 0; cell < design.Sides * strata.Count; cell++)
            {
                var (side, other) = Math.DivRem(cell, strata.Count);
                Add(fixedCosts, side, strata.Row(side, stratum)[other], members.AsSpan(other * groups, groups), other == stratum ? 0 : 1);
            }

            var fellows = members.AsSpan(stratum * groups, groups);
            foreach (int node in strata.Members[stratum])
            {
                fixedCosts.CopyTo(costs, 0);
                Spans.AddScaled(fellows, -1, tau.AsSpan(node * groups));
                for (int side = 0; side < design.Sides; side++)
                {
                    Add(costs, side, strata.Row(side, stratum)[stratum], fellows, 1);
                    foreach (int other in design.Gaps[side].Others(node))
                    {
                        Add(costs, side, strata.Pattern(side, node, other), tau.AsSpan(other * groups, groups), -1);
                    }
                }

                update(node, costs);
                Spans.AddScaled(fellows, 1, tau.AsSpan(node * groups));
            }
        }
    }

    /// <summary>The bound on E[A(z)] for a normal z, its first two derivatives in the mean, and twice that in the variance.</summary>
    private (double Value, double Slope, double Curvature, double Spread) At(double mean, double variance)
    {
        if (!design.Family.IsLogistic)
        {
            double rate = Math.Exp(Math.Min(mean + (variance / 2), TieCumulant<ExponentialCumulant>.LargestLogMean));
            return (rate, rate, rate, rate);
        }

        double square = Math.Max((mean * mean) + variance, 1e-10), xi = Math.Sqrt(square);
        var (lambda, remainder) = JaakkolaJordan.At(square);
        double curvature = ((2 * lambda * variance) + (Spans.Logistic(xi) * Spans.Logistic(-xi) * mean * mean)) / square;
        return ((mean / 2) - remainder, 0.5 + (2 * lambda * mean), curvature, 2 * lambda);
    }

    /// <summary>The mean and the variance of x·β for each pattern.</summary>
    private (double[] Means, double[] Variances) Linear(BlockVariational fit)
    {
        double[] means = new double[strata.PatternCount], variances = new double[means.Length], scaled = new double[means.Length];
        design.Linear(fit.Beta, means);
        for (int term = 0; term < design.Terms; term++)
        {
            design.Linear(fit.BetaCovariance.AsSpan(term * design.Terms, design.Terms), scaled);
            Spans.Multiply(scaled, design.PatternX[term], scaled);
            Spans.AddScaled(variances, 1, scaled);
        }

        return (means, variances);
    }

    /// <summary>The cost of a pair by side, pattern, the node's group and the other's.</summary>
    private double[] Table(BlockVariational fit)
    {
        var ((means, variances), groups) = (Linear(fit), fit.Groups);
        return Spans.Tabulate(design.Sides * means.Length * groups * groups, cell =>
        {
            var (side, pattern) = Math.DivRem(cell / groups / groups, means.Length);
            int block = design.Block(side, cell / groups % groups, cell % groups, groups);
            return pattern == 0 ? 0 : At(fit.Alpha[block] + means[pattern], fit.AlphaVariance[block] + variances[pattern]).Value;
        });
    }

    private double[] Members(double[] tau, int groups)
    {
        var members = new double[strata.Count * groups];
        for (int node = 0; node < design.Size; node++)
        {
            Spans.AddScaled(members.AsSpan(strata.StratumOf[node] * groups, groups), 1, tau.AsSpan(node * groups));
        }

        return members;
    }

    /// <summary>The expected number of pairs by pattern and block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Count(double[] tau, int groups)
    {
        double[] members = Members(tau, groups), ordered = new double[strata.PatternCount * groups * groups];
        void Add(int pattern, ReadOnlySpan<double> from, ReadOnlySpan<double> to, double sign)
        {
            for (int own = 0; own < groups; own++)
            {
                if (from[own] > 0)
                {
                    Spans.AddScaled(ordered.AsSpan(((pattern * groups) + own) * groups, groups), sign * from[own], to);
                }
            }
        }

        for (int cell = 0; cell < strata.Count * strata.Count; cell++)
        {
            var (from, to) = Math.DivRem(cell, strata.Count);
            Add(strata.Row(0, from)[to], members.AsSpan(from * groups), members.AsSpan(to * groups), 1);
        }

        for (int node = 0; node < design.Size; node++)
        {
            Add(strata.Pattern(0, node, node), tau.AsSpan(node * groups), tau.AsSpan(node * groups), -1);
            foreach (int other in design.Gaps[0].Others(node))
            {
                Add(strata.Pattern(0, node, other), tau.AsSpan(node * groups), tau.AsSpan(other * groups), -1);
            }
        }

        var counts = new double[strata.PatternCount * design.Blocks(groups)];
        for (int cell = 0; cell < ordered.Length; cell++)
        {
            int block = design.Block(cell / groups % groups, cell % groups, groups);
            counts[(cell / groups / groups * design.Blocks(groups)) + block] += Math.Max(0, ordered[cell]) / (design.Directed ? 1 : 2);
        }

        return counts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BoundSums Sum(BlockVariational fit, double[] counts)
    {
        int blocks = fit.Alpha.Length, terms = design.Terms;
        var ((means, variances), sums, x) = (Linear(fit), new BoundSums(blocks, terms), new double[terms]);
        for (int pattern = 1; pattern < means.Length; pattern++)
        {
            for (int term = 0; term < terms; term++)
            {
                x[term] = design.PatternX[term][pattern];
            }

            double slopes = 0, curvatures = 0, spreads = 0;
            for (int block = 0; block < blocks; block++)
            {
                if (counts[(pattern * blocks) + block] is > 0 and var count)
                {
                    var (value, slope, curvature, spread) =
                        At(fit.Alpha[block] + means[pattern], fit.AlphaVariance[block] + variances[pattern]);
                    slopes += count * slope;
                    curvatures += count * curvature;
                    spreads += count * spread;
                    sums.Value += count * value;
                    sums.Slopes[block] += count * slope;
                    sums.Curvatures[block] += count * curvature;
                    sums.Spreads[block] += count * spread;
                    Spans.AddScaled(sums.Coupling.AsSpan(block * terms, terms), count * curvature, x);
                }
            }

            Spans.AddScaled(sums.BetaSlopes, slopes, x);
            for (int term = 0; term < terms; term++)
            {
                Spans.AddScaled(sums.BetaCurvature.AsSpan(term * terms, term + 1), curvatures * x[term], x);
                Spans.AddScaled(sums.BetaSpread.AsSpan(term * terms, term + 1), spreads * x[term], x);
            }
        }

        return sums;
    }
}
