using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>A workspace for the Newton step in β with each block effect at its mode, and for the normal proposal around it.</summary>
internal sealed class CoefficientStep(PairDesign design, BlockSums sums, BlockPrior prior)
{
    private readonly int terms = design.Terms;
    private readonly double[] step = new double[design.Terms], curvature = new double[design.Terms * design.Terms];
    private readonly double[] coupling = new double[design.Terms * sums.Stride], scaled = new double[sums.Stride];
    private readonly double[] offset = new double[design.Terms];

    /// <summary>The Cholesky factor of the curvature.</summary>
    private double[] factor = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(EffectLaws laws, ReadOnlySpan<double> beta, double heat)
    {
        double precision = 1 / (prior.CoefficientSd * prior.CoefficientSd);
        sums.Couple(laws.Modes, step, coupling, curvature);
        for (int term = 0; term < terms; term++)
        {
            step[term] = (heat * (design.TieSums[term] - step[term])) - (precision * beta[term]);

            // Letting the block effects follow β takes the Schur complement of their diagonal curvature.
            for (int block = 0; block < scaled.Length; block++)
            {
                scaled[block] = heat * coupling[(term * scaled.Length) + block] / laws.Curvatures[block];
            }

            for (int other = 0; other <= term; other++)
            {
                double fromData = heat * (curvature[(term * terms) + other] - Spans.Dot(scaled, coupling.AsSpan(other * scaled.Length)));
                curvature[(term * terms) + other] = other == term ? Math.Max(fromData, 0) + precision : fromData;
            }
        }

        // Far from all mass the complement may be rounding noise. Any step that depends on the state alone is still a valid proposal.
        for (int cell = 0; cell < curvature.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, terms);
            double most = Math.Sqrt(curvature[row * (terms + 1)]) * Math.Sqrt(curvature[column * (terms + 1)]);
            curvature[cell] = row > column ? Math.Clamp(curvature[cell], -most, most) : curvature[cell];
        }

        factor = Newton.SolveDense(curvature, step).Factor;
    }

    public double[] Covariance() => Cholesky.Inverse(factor, terms);

    public void Propose(ReadOnlySpan<double> from, double damping, Span<double> to, RandomSource random)
    {
        random.FillNormal(to);
        Cholesky.SolveUpper(factor, to);
        for (int term = 0; term < terms; term++)
        {
            to[term] = from[term] + (damping * step[term]) + (Math.Sqrt(damping * (2 - damping)) * to[term]);
        }
    }

    /// <summary>The log density of that proposal, but for what depends on the damping alone.</summary>
    public double LogProposal(ReadOnlySpan<double> from, double damping, ReadOnlySpan<double> to)
    {
        Array.Clear(offset);
        for (int row = 0; row < terms; row++)
        {
            Spans.AddScaled(offset, to[row] - from[row] - (damping * step[row]), factor.AsSpan(row * terms));
        }

        return Cholesky.LogDeterminant(factor, terms) - (Spans.Dot(offset, offset) / (2 * damping * (2 - damping)));
    }
}
