using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>Variational Bayes EM with the Jaakkola–Jordan bound on each pair, after Latouche, Robin and Ouadah.</summary>
internal sealed class VariationalEm(PairDesign design, BlockPrior prior, CancellationToken cancellation)
{
    /// <summary>A smaller gain in the bound ends the ascent.</summary>
    private const double Tolerance = 1e-3;

    private readonly int size = design.Size, terms = design.X.Length;

    /// <summary>
    /// A state to iterate from: these labels, the coefficients of another fit, and the likeliest block effects given both.
    /// </summary>
    public BlockVariational From(byte[] labels, int groups, BlockVariational? other)
    {
        double[] beta = other?.Beta ?? new double[terms];
        using var cells = new BlockCells(design, groups, labels);
        using var conditional = new BlockConditional(cells, prior, [.. beta], 1);
        return new(
            groups,
            BlockVariational.Indicators(labels, groups),
            beta,
            other?.BetaCovariance ?? Cholesky.Inverse(conditional.NewtonStep().Factor, terms),
            Array.ConvertAll(conditional.Laws, law => law.Mode),
            Array.ConvertAll(conditional.Laws, law => Math.Min(1, 1 / law.Curvature)),
            double.NegativeInfinity);
    }

    /// <summary>Coordinate ascent: ξ, then the parameters, then the labels. The bound never falls.</summary>
    public IEnumerable<BlockVariational> Steps(BlockVariational fit, int most)
    {
        using Scratch<double> lambda = new(size * size), pull = new(size * size);
        for (int iteration = 0; iteration < most; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            double before = iteration == 0 ? double.NegativeInfinity : fit.Bound;
            double ofPairs = Tighten(fit, lambda.Span);
            fit = fit with { Bound = ofPairs - Divergence(fit) };
            yield return fit;
            if (iteration > 1 && fit.Bound - before < Tolerance)
            {
                break;
            }

            fit = UpdateParameters(fit, lambda.Span);
            fit = UpdateLabels(fit, lambda.Span, pull.Span);
        }
    }

    /// <summary>Writes the best λ for each ordered pair (0 if missing), and returns the pairs' share of the bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Tighten(BlockVariational fit, Span<double> lambda)
    {
        double[] linear = Linear(fit);
        var variance = new double[design.PatternCount];
        var scaled = new double[design.PatternCount];
        var product = new double[design.PatternCount];
        for (int term = 0; term < terms; term++)
        {
            design.Linear(fit.BetaCovariance.AsSpan(term * terms, terms), scaled);
            Spans.Multiply(scaled, design.X[term], product);
            Spans.AddScaled(variance, 1, product);
        }

        double[] means = new double[size], squares = new double[size];
        var ties = design.Network.Ties.Span;
        double sum = 0;
        lambda.Clear();
        for (int node = 0; node < size; node++)
        {
            int count = design.Directed ? size : node;
            Array.Clear(means);
            Array.Clear(squares);
            for (int to = 0; to < fit.Groups; to++)
            {
                double mean = 0, square = 0;
                for (int from = 0; from < fit.Groups; from++)
                {
                    int block = design.Block(from, to, fit.Groups);
                    mean += fit.Tau[(from * size) + node] * fit.Alpha[block];
                    square += fit.Tau[(from * size) + node] * ((fit.Alpha[block] * fit.Alpha[block]) + fit.AlphaVariance[block]);
                }

                Spans.AddScaled(means.AsSpan(0, count), mean, fit.TauOf(to));
                Spans.AddScaled(squares.AsSpan(0, count), square, fit.TauOf(to));
            }

            for (int other = 0; other < count; other++)
            {
                int cell = (node * size) + other, pattern = design.PatternOf[cell];
                if (pattern > 0)
                {
                    double eta = linear[pattern];
                    var (slope, remainder) = JaakkolaJordan.At(squares[other] + (eta * ((2 * means[other]) + eta)) + variance[pattern]);
                    int mirror = design.Directed ? cell : (other * size) + node;
                    lambda[cell] = lambda[mirror] = slope;
                    sum += ((ties[cell] - 0.5) * (eta + means[other])) + remainder;
                }
            }
        }

        return sum;
    }

    /// <summary>The means of α and β are solved together, since one at a time they crawl along their ridge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BlockVariational UpdateParameters(BlockVariational fit, ReadOnlySpan<double> lambda)
    {
        // For each block: Σ (y − ½), Σ 2λ, and Σ 2λ·x, each weighted by τ·τ.
        int blocks = fit.Alpha.Length, width = terms + 2;
        double[] sums = new double[blocks * width], precision = new double[terms * terms], beta = new double[terms];
        double[][] rows = Spans.Tabulate(width, _ => new double[size]), x = Spans.Tabulate(terms, _ => new double[size]);
        var ties = design.Network.Ties.Span;
        for (int node = 0; node < size; node++)
        {
            int count = design.Directed ? size : node;
            for (int other = 0; other < count; other++)
            {
                int cell = (node * size) + other, pattern = design.PatternOf[cell];
                (rows[0][other], rows[1][other]) = (pattern > 0 ? ties[cell] - 0.5 : 0, 2 * lambda[cell]);
                for (int term = 0; term < terms; term++)
                {
                    double value = design.X[term][pattern];
                    x[term][other] = value;
                    rows[2 + term][other] = rows[1][other] * value;
                }
            }

            for (int term = 0; term < terms; term++)
            {
                beta[term] += Spans.Dot(rows[0].AsSpan(0, count), x[term]);
                for (int second = 0; second <= term; second++)
                {
                    precision[(term * terms) + second] += Spans.Dot(rows[2 + term].AsSpan(0, count), x[second]);
                }
            }

            for (int cell = 0; cell < fit.Groups * width; cell++)
            {
                double total = Spans.Dot(rows[cell % width].AsSpan(0, count), fit.TauOf(cell / width));
                for (int from = 0; from < fit.Groups; from++)
                {
                    sums[(design.Block(from, cell / width, fit.Groups) * width) + (cell % width)] += fit.Tau[(from * size) + node] * total;
                }
            }
        }

        double[] variances = Spans.Tabulate(blocks, block => 1 / (sums[(block * width) + 1] + Math.Pow(prior.EffectSd, -2)));
        double[] reduced = [.. precision];
        for (int term = 0; term < terms; term++)
        {
            for (int block = 0; block < blocks; block++)
            {
                double share = sums[(block * width) + 2 + term] * variances[block];
                beta[term] -= share * sums[block * width];
                Spans.AddScaled(reduced.AsSpan(term * terms, term + 1), -share, sums.AsSpan((block * width) + 2));
            }

            precision[term * (terms + 1)] += Math.Pow(prior.CoefficientSd, -2);
            reduced[term * (terms + 1)] = Math.Max(reduced[term * (terms + 1)], 0) + Math.Pow(prior.CoefficientSd, -2);
        }

        Cholesky.Solve(Cholesky.FactorWithRidge(reduced, terms), beta);
        double Effect(int block) => variances[block] * (sums[block * width] - Spans.Dot(beta, sums.AsSpan((block * width) + 2)));
        return fit with
        {
            Beta = beta,
            BetaCovariance = Cholesky.Inverse(Cholesky.FactorWithRidge(precision, terms), terms),
            Alpha = Spans.Tabulate(blocks, Effect),
            AlphaVariance = variances,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BlockVariational UpdateLabels(BlockVariational fit, ReadOnlySpan<double> lambda, Span<double> pull)
    {
        double[] linear = Linear(fit);
        double[] logWeights = fit.WeightShapes(prior);
        var logs = new double[fit.Groups];
        var pulls = new double[size];
        var slopes = new double[size];
        Dirichlets.MeanLogs(logWeights);
        var ties = design.Network.Ties.Span;
        for (int cell = 0; cell < pull.Length; cell++)
        {
            int pattern = design.PatternOf[cell];
            pull[cell] = pattern > 0 ? ties[cell] - 0.5 - (2 * lambda[cell] * linear[pattern]) : 0;
        }

        var updated = fit with { Tau = [.. fit.Tau] };
        for (int node = 0; node < size && fit.Groups > 1; node++)
        {
            logWeights.CopyTo(logs, 0);
            for (int side = 0; side < (design.Directed ? 2 : 1); side++)
            {
                // The node's row holds the ties that it sends, and its column those that it receives.
                var (start, stride) = side == 0 ? (node * size, 1) : (node, size);
                for (int other = 0, cell = start; other < size; other++, cell += stride)
                {
                    (pulls[other], slopes[other]) = (pull[cell], lambda[cell]);
                }

                for (int theirs = 0; theirs < fit.Groups; theirs++)
                {
                    double first = Spans.Dot(pulls, updated.TauOf(theirs)), second = Spans.Dot(slopes, updated.TauOf(theirs));
                    for (int own = 0; own < fit.Groups; own++)
                    {
                        int block = side == 0 ? design.Block(own, theirs, fit.Groups) : design.Block(theirs, own, fit.Groups);
                        logs[own] += (fit.Alpha[block] * (first - (fit.Alpha[block] * second))) - (fit.AlphaVariance[block] * second);
                    }
                }
            }

            Spans.Softmax(logs);
            for (int group = 0; group < fit.Groups; group++)
            {
                updated.Tau[(group * size) + node] = logs[group] > 1e-100 ? logs[group] : 0;
            }
        }

        return updated;
    }

    /// <summary>The divergence of the factors from the prior, with q(π) at its best.</summary>
    private double Divergence(BlockVariational fit)
    {
        static double Normal(double mean, double variance, double sd) => (((mean * mean) + variance) / (2 * sd * sd)) + Math.Log(sd) - 0.5;
        double OfEffect(int block) =>
            Normal(fit.Alpha[block], fit.AlphaVariance[block], prior.EffectSd) - (Math.Log(fit.AlphaVariance[block]) / 2);
        double OfCoefficient(int term) => Normal(fit.Beta[term], fit.BetaCovariance[term * (terms + 1)], prior.CoefficientSd);
        return Enumerable.Range(0, fit.Alpha.Length).Sum(OfEffect)
            + Enumerable.Range(0, terms).Sum(OfCoefficient)
            - Cholesky.LogDeterminant(Cholesky.FactorWithRidge(fit.BetaCovariance, terms), terms)
            + fit.Tau.Sum(tau => tau > 0 ? tau * Math.Log(tau) : 0)
            + Dirichlets.LogNormaliser(fit.WeightShapes(prior)) - Dirichlets.LogNormaliser(Spans.Tabulate(fit.Groups, _ => prior.Weights));
    }

    private double[] Linear(BlockVariational fit)
    {
        var linear = new double[design.PatternCount];
        design.Linear(fit.Beta, linear);
        return linear;
    }
}
