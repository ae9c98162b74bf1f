using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// The bound on the dense path, a row of pairs at a time. Binary ties get a Jaakkola–Jordan parameter for each pair, after Latouche,
/// Robin and Ouadah. In either family a pair then costs pull × α + weight × f(α), with f = E[α²]/2 for binary ties and E[e^α] for counts.
/// </summary>
internal sealed class GridBound(PairDesign design) : IPairBound
{
    private readonly PairGrid grid = design.Grid;
    private readonly bool isLogistic = design.Family.IsLogistic;

    public int ParameterSteps => 1;

    public Func<BlockVariational, BoundSums> Given(double[] tau, int groups) => fit => Sum(new(this, fit, tau));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(BlockVariational fit, double[] tau, Action<int, double[]> update)
    {
        var (row, costs) = (new Row(this, fit, tau), new double[fit.Groups]);
        for (int node = 0; node < design.Size; node++)
        {
            Array.Clear(costs);
            for (int side = 0; side < design.Sides; side++)
            {
                row.Fill(side, node, design.Size);
                for (int theirs = 0; theirs < costs.Length; theirs++)
                {
                    double pull = Spans.Dot(row.Pulls, row.Columns[theirs]), weight = Spans.Dot(row.Weights, row.Columns[theirs]);
                    for (int own = 0; own < costs.Length; own++)
                    {
                        int block = design.Block(side, own, theirs, costs.Length);
                        costs[own] += (pull * fit.Alpha[block]) + (weight * row.Factors[block]);
                    }
                }
            }

            update(node, costs);
            for (int group = 0; group < costs.Length; group++)
            {
                row.Columns[group][node] = tau[(node * costs.Length) + group];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BoundSums Sum(Row row)
    {
        var (fit, terms, groups) = (row.Fit, design.Terms, row.Fit.Groups);
        var (sums, scaled) = (new BoundSums(fit.Alpha.Length, terms), new double[grid.Stride]);
        void Share(int node, ReadOnlySpan<double> values, Span<double> byBlock, int stride)
        {
            for (int to = 0; to < groups; to++)
            {
                double total = Spans.Dot(values, row.Columns[to]);
                for (int from = 0; from < groups; from++)
                {
                    byBlock[design.Block(from, to, groups) * stride] += row.Columns[from][node] * total;
                }
            }
        }

        for (int node = 0; node < design.Size; node++)
        {
            int count = design.Directed ? design.Size : node;
            sums.Value += row.Fill(0, node, count);
            Share(node, row.Pulls.AsSpan(0, count), sums.Slopes, 1);
            Share(node, row.Weights.AsSpan(0, count), sums.Curvatures, 1);
            var product = scaled.AsSpan(0, count);
            for (int term = 0; term < terms; term++)
            {
                var x = grid.Row(0, term, node)[..count];
                sums.BetaSlopes[term] += Spans.Dot(x, row.Means);
                Spans.Multiply(x, row.Weights, product);
                Share(node, product, sums.Coupling.AsSpan(term), terms);
                Spans.Multiply(x, isLogistic ? row.Weights : row.Means, product);
                for (int other = 0; other <= term; other++)
                {
                    sums.BetaCurvature[(term * terms) + other] += Spans.Dot(product, grid.Row(0, other, node));
                }
            }
        }

        for (int block = 0; block < fit.Alpha.Length; block++)
        {
            // The first and the second derivative of f.
            var (slope, curvature) = isLogistic ? (fit.Alpha[block], 1) : (row.Factors[block], row.Factors[block]);
            sums.Slopes[block] += slope * sums.Curvatures[block];
            sums.Spreads[block] = sums.Curvatures[block] *= curvature;
            Spans.Scale(sums.Coupling.AsSpan(block * terms, terms), curvature);
        }

        sums.BetaCurvature.CopyTo(sums.BetaSpread, 0);
        return sums;
    }

    /// <summary>One node's pairs under a fit.</summary>
    private sealed class Row(GridBound bound, BlockVariational fit, double[] tau) : IVectorised
    {
        private readonly double[] linear = bound.NewRow(), variances = bound.NewRow(), present = bound.NewRow();

        /// <summary>The expectations of α and of f(α) over the two labels.</summary>
        private readonly double[] effects = bound.NewRow(), factors = bound.NewRow();

        private int length;

        public BlockVariational Fit => fit;

        /// <summary>τ, group by group.</summary>
        public double[][] Columns { get; } = Spans.Tabulate(fit.Groups, group =>
            Spans.Tabulate(bound.grid.Stride, node => node < fit.Size ? tau[(node * fit.Groups) + group] : 0));

        /// <summary>f(α) for each block.</summary>
        public double[] Factors { get; } = Spans.Tabulate(fit.Alpha.Length, block => bound.isLogistic
            ? ((fit.Alpha[block] * fit.Alpha[block]) + fit.AlphaVariance[block]) / 2
            : Math.Exp(Math.Min(fit.Alpha[block] + (fit.AlphaVariance[block] / 2), TieCumulant<ExponentialCumulant>.LargestLogMean)));

        public double[] Pulls { get; } = bound.NewRow();

        public double[] Weights { get; } = bound.NewRow();

        /// <summary>The derivative of each pair's cost in x·β.</summary>
        public double[] Means { get; } = bound.NewRow();

        /// <summary>Works out the pairs with the first nodes, and returns their cost.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Fill(int side, int node, int count)
        {
            var (grid, terms, groups) = (bound.grid, fit.Beta.Length, fit.Groups);
            length = Simd.Padded(count);
            grid.Linear(side, node, fit.Beta, linear.AsSpan(0, length));
            for (int other = 0; other < length; other++)
            {
                (present[other], linear[other]) = other < count && linear[other] > Softplus.Nothing / 2 ? (1, linear[other]) : (0, 0);
                (variances[other], effects[other], factors[other]) = (0, 0, 0);
            }

            var product = Means.AsSpan(0, length);
            for (int term = 0; term < terms; term++)
            {
                for (int other = 0; other <= term; other++)
                {
                    Spans.Multiply(grid.Row(side, term, node), grid.Row(side, other, node), product);
                    Spans.AddScaled(
                        variances.AsSpan(0, length), (other < term ? 2 : 1) * fit.BetaCovariance[(term * terms) + other], product);
                }
            }

            for (int theirs = 0; theirs < groups; theirs++)
            {
                double effect = 0, factor = 0;
                for (int own = 0; own < groups; own++)
                {
                    int block = bound.Block(side, own, theirs, groups);
                    (effect, factor) = (effect + (Columns[own][node] * fit.Alpha[block]), factor + (Columns[own][node] * Factors[block]));
                }

                Spans.AddScaled(effects.AsSpan(0, length), effect, Columns[theirs]);
                Spans.AddScaled(factors.AsSpan(0, length), factor, Columns[theirs]);
            }

            return Simd.Run(this);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            T total = default, one = T.Of(1), half = T.Of(0.5);
            for (int cell = 0; cell < length; cell += T.Count)
            {
                ref T At(double[] values) => ref Lanes.At<T>(ref values[cell], 0);
                T eta = At(linear), isPair = At(present), effect = At(effects);
                if (bound.isLogistic)
                {
                    T xi = T.Sqrt(T.Max((T.Of(2) * At(factors)) + (eta * (effect + effect + eta)) + At(variances), T.Of(1e-10)));
                    T decay = Simd.Exp(default(T) - xi), weight = isPair * (one - decay) / ((one + decay) * (xi + xi));
                    (At(Weights), At(Pulls)) = (weight, (isPair * half) + (weight * eta));
                    At(Means) = At(Pulls) + (weight * effect);
                    total += isPair * ((half * (eta + effect + xi)) + Simd.Log(one + decay));
                }
                else
                {
                    At(Weights) = isPair * TieCumulant<ExponentialCumulant>.Value(eta + (half * At(variances)));
                    total += At(Means) = At(Weights) * At(factors);
                }
            }

            return T.Sum(total);
        }
    }

    private double[] NewRow() => new double[grid.Stride];

    private int Block(int side, int own, int other, int groups) => design.Block(side, own, other, groups);
}
