using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// A state of the block model that moves in place, with what has been worked out for it. It is a workspace, which
/// <see cref="BlockSampler"/> lends: it is loaded from a particle and frozen into another.
/// </summary>
internal sealed class BlockChain
{
    private readonly BlockSampler sampler;
    private readonly PairDesign design;
    private readonly BlockSums sums;
    private readonly int blocks;
    private readonly double precision;
    private readonly double[] ties, kernels, proposedKernels;
    private readonly CoefficientStep forth, back;

    /// <summary>Each has a spare for proposals, with which it changes places when one is accepted.</summary>
    private EffectLaws laws, spareLaws;
    private double[] alpha, spareAlpha, beta, spareBeta, costs, spareCosts;

    /// <summary>What is up to date: the blocks of the pairs, their x·β, the sums of A, and the laws at this heat.</summary>
    private bool isArranged, isPredicted, isCosted;
    private double fittedHeat;

    public BlockChain(BlockSampler sampler)
    {
        (this.sampler, design, blocks) = (sampler, sampler.Design, sampler.Design.Blocks(sampler.Groups));
        (Partition, sums) = (new(design, sampler.Groups), BlockSums.Of(design, sampler.Groups));
        precision = Math.Pow(sampler.Prior.EffectSd, -2);
        double[] ByBlock() => new double[sums.Stride];
        EffectLaws Laws() => new(sums, blocks, sampler.Prior, design.Family.IsLogistic);
        (ties, kernels, proposedKernels) = (ByBlock(), ByBlock(), ByBlock());
        (alpha, spareAlpha, costs, spareCosts) = (ByBlock(), ByBlock(), ByBlock(), ByBlock());
        (beta, spareBeta, laws, spareLaws) = (new double[design.Terms], new double[design.Terms], Laws(), Laws());
        (forth, back) = (new(design, sums, sampler.Prior), new(design, sums, sampler.Prior));
    }

    /// <summary>The labels. Change them only through <see cref="Move"/>.</summary>
    public Partition Partition { get; }

    public ReadOnlySpan<double> Alpha => alpha.AsSpan(0, blocks);

    public ReadOnlySpan<double> Beta => beta;

    public void Load(BlockState state) => Load(state.Labels.AsSpan(), state.Beta.AsSpan(), state.Alpha.AsSpan());

    /// <summary>The block effects may be left out if they are drawn next.</summary>
    public void Load(ReadOnlySpan<byte> labels, ReadOnlySpan<double> coefficients, ReadOnlySpan<double> effects = default)
    {
        Partition.Load(labels);
        coefficients.CopyTo(beta);
        effects.CopyTo(alpha);
        Forget();
    }

    public BlockState Freeze(double heat = 1) =>
        new([.. Partition.Labels], [.. beta], [.. Alpha], LogLikelihood(), Laws(heat).LogDensity(alpha));

    public void Move(int node, int group)
    {
        Partition.Move(node, group);
        Forget();
    }

    /// <summary>The approximate conditional laws of the block effects.</summary>
    public EffectLaws Laws(double heat = 1)
    {
        if (fittedHeat != heat)
        {
            Predict();
            laws.Fit(ties, fittedHeat = heat);
        }

        return laws;
    }

    public void DrawEffects(RandomSource random)
    {
        Laws().Sample(alpha, random);
        isCosted = false;
    }

    public void SetEffects(ReadOnlySpan<double> effects)
    {
        effects.CopyTo(alpha);
        isCosted = false;
    }

    public double LogLikelihood()
    {
        Cost();
        return LogLikelihood(beta, alpha, costs);
    }

    /// <summary>log p(Y, Z, β, α) − log q(α | Z, β): an unbiased weight for p(Y, Z, β), and nearly equal to it.</summary>
    public double LogCollapsed() => LogLikelihood() + sampler.LogPrior(Partition.Sizes, beta, Alpha) - Laws().LogDensity(alpha);

    /// <summary>Writes each node's conditional probability of each group, node by node.</summary>
    public void Probabilities(double[] probabilities) => sums.Scan(Partition, Request() with { Probabilities = probabilities });

    /// <summary>A pass over the labels with the present parameters, for <see cref="UpdateLabels"/>.</summary>
    public ScanRequest Request() => new(alpha, beta, sampler.LogUrn);

    public void UpdateLabels(in ScanRequest request)
    {
        if ((sampler.Groups > 1 || request.Probabilities is not null) && sums.Scan(Partition, request) > 0)
        {
            Forget();
        }
    }

    /// <summary>Labels, α and β in turn, or all that in reverse. Either keeps prior × likelihood^heat.</summary>
    public void Sweep(RandomSource random, double heat = 1, bool backwards = false, bool movesCoefficients = true)
    {
        if (!backwards)
        {
            UpdateLabels(Request() with { Heat = heat, Random = random });
            UpdateEffects(heat, random);
        }

        if (movesCoefficients && beta.Length > 0)
        {
            UpdateCoefficients(heat, random);
        }

        if (backwards)
        {
            UpdateEffects(heat, random);
            UpdateLabels(Request() with { Heat = heat, Random = random, Backwards = true });
        }
    }

    public void UpdateParameters(RandomSource random)
    {
        UpdateEffects(1, random);
        if (beta.Length > 0)
        {
            UpdateCoefficients(1, random);
        }
    }

    /// <summary>An independent proposal for each block effect, accepted on its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateEffects(double heat, RandomSource random)
    {
        Laws(heat).Sample(spareAlpha, random);
        Predict();
        Cost();
        sums.Values(spareAlpha, spareCosts);
        laws.LogKernels(alpha, kernels);
        laws.LogKernels(spareAlpha, proposedKernels);
        for (int block = 0; block < blocks; block++)
        {
            double change = spareAlpha[block] - alpha[block];
            double ofData = (ties[block] * change) - (spareCosts[block] - costs[block]);
            double ofPrior = -precision * change * (spareAlpha[block] + alpha[block]) / 2;

            // Nearly all are accepted, which the first test settles without a branch that is hard to predict.
            double logRatio = (heat * ofData) + ofPrior + kernels[block] - proposedKernels[block], uniform = random.Uniform();
            if (uniform < 1 + logRatio || Math.Log(uniform) < logRatio)
            {
                (alpha[block], costs[block]) = (spareAlpha[block], spareCosts[block]);
            }
        }
    }

    /// <summary>The covariance of β given the labels, to second order.</summary>
    public double[] CoefficientCovariance()
    {
        Laws();
        Predict();
        forth.Solve(laws, beta, 1);
        return forth.Covariance();
    }

    public void Release()
    {
        Partition.Release();
        sums.Release();
    }

    /// <summary>
    /// A damped Newton proposal for β. Each block effect keeps its distance from its mode, a shear of Jacobian 1, so the
    /// move travels along the ridge where a covariate and a group explain the same ties.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateCoefficients(double heat, RandomSource random)
    {
        // Full steps are best near the mode, and get stuck in the tails.
        double damping = random.Index(10) switch { 0 => 0.03, 1 or 2 => 0.3, _ => 1 };
        Laws(heat);
        Predict();
        Cost();
        forth.Solve(laws, beta, heat);
        forth.Propose(beta, damping, spareBeta, random);
        sums.SetCoefficients(spareBeta);
        spareLaws.Fit(ties, heat);
        for (int block = 0; block < blocks; block++)
        {
            spareAlpha[block] = alpha[block] + spareLaws.Modes[block] - laws.Modes[block];
        }

        sums.Values(spareAlpha, spareCosts);
        back.Solve(spareLaws, spareBeta, heat);
        double LogTarget(double[] coefficients, double[] effects, double[] ofPairs) =>
            (heat * LogLikelihood(coefficients, effects, ofPairs)) - (precision * Spans.Dot(effects, effects) / 2)
            - (Spans.Dot(coefficients, coefficients) / (2 * sampler.Prior.CoefficientSd * sampler.Prior.CoefficientSd));
        double logRatio = LogTarget(spareBeta, spareAlpha, spareCosts) + back.LogProposal(spareBeta, damping, beta)
            - LogTarget(beta, alpha, costs) - forth.LogProposal(beta, damping, spareBeta);
        isPredicted = random.Accepts(logRatio);
        if (isPredicted)
        {
            (beta, spareBeta, alpha, spareAlpha) = (spareBeta, beta, spareAlpha, alpha);
            (costs, spareCosts, laws, spareLaws) = (spareCosts, costs, spareLaws, laws);
        }
    }

    private double LogLikelihood(double[] coefficients, double[] effects, double[] ofPairs) =>
        design.LogConstant + Spans.Dot(coefficients, design.TieSums) + Spans.Dot(effects, ties) - Spans.Sum(ofPairs.AsSpan(0, blocks));

    private void Forget() => (isArranged, isPredicted, isCosted, fittedHeat) = (false, false, false, double.NaN);

    private void Predict()
    {
        if (!isArranged)
        {
            sums.Arrange(Partition);
            Partition.Ties(ties);
        }

        if (!isPredicted)
        {
            sums.SetCoefficients(beta);
        }

        (isArranged, isPredicted) = (true, true);
    }

    private void Cost()
    {
        if (!isCosted)
        {
            Predict();
            sums.Values(alpha, costs);
            isCosted = true;
        }
    }
}
