namespace Sbs.Models;

/// <summary>The densities and the moves of the block model with g groups, as pure functions of a particle.</summary>
internal sealed class BlockSampler
{
    /// <summary>log Γ(e + size) / Γ(e) for each size of a group.</summary>
    private readonly double[] logRising;

    private readonly double logNormaliser;
    private readonly Pool<BlockChain> chains;

    public BlockSampler(PairDesign design, BlockPrior prior, int groups)
    {
        (Design, Prior, Groups, chains) = (design, prior, groups, new(() => new(this)));
        logRising = Spans.Tabulate(design.Size + 1, size => Special.LogRising(prior.Weights, size));
        logNormaliser = -Special.LogRising(groups * prior.Weights, design.Size);
        LogUrn = Spans.Tabulate(design.Size + 1, size => Math.Log(prior.Weights + size));
    }

    public PairDesign Design { get; }

    public BlockPrior Prior { get; }

    public int Groups { get; }

    /// <inheritdoc cref="ScanRequest.LogUrn"/>
    public double[] LogUrn { get; }

    /// <summary>Lends a chain, for work that makes many moves between one particle and the next.</summary>
    public Lease Rent() => new(chains.Rent());

    public double LogPrior(BlockState state)
    {
        Span<int> sizes = stackalloc int[Groups];
        foreach (byte label in state.Labels)
        {
            sizes[label]++;
        }

        return LogPrior(sizes, state.Beta.AsSpan(), state.Alpha.AsSpan());
    }

    public double LogPrior(ReadOnlySpan<int> sizes, ReadOnlySpan<double> beta, ReadOnlySpan<double> alpha)
    {
        double sum = logNormaliser + LogPdf.Normal(beta, 0, Prior.CoefficientSd) + LogPdf.Normal(alpha, 0, Prior.EffectSd);
        foreach (int size in sizes)
        {
            sum += logRising[size];
        }

        return sum;
    }

    public double LogJoint(BlockState state) => LogPrior(state) + state.LogLikelihood;

    public BlockState SamplePrior(RandomSource random)
    {
        double[] weights = Dirichlets.Draw(Spans.Tabulate(Groups, _ => Prior.Weights), random);
        return State(
            Spans.Tabulate(Design.Size, _ => (byte)random.Category(weights)),
            Spans.Tabulate(Design.Terms, _ => Prior.CoefficientSd * random.Normal()),
            Spans.Tabulate(Design.Blocks(Groups), _ => Prior.EffectSd * random.Normal()));
    }

    public BlockState State(ReadOnlySpan<byte> labels, ReadOnlySpan<double> beta, ReadOnlySpan<double> alpha)
    {
        using var lease = Rent();
        lease.Chain.Load(labels, beta, alpha);
        return lease.Chain.Freeze();
    }

    /// <summary>The state with these labels and coefficients, and block effects drawn from their approximate conditional.</summary>
    public BlockState Complete(ReadOnlySpan<byte> labels, ReadOnlySpan<double> beta, RandomSource random)
    {
        using var lease = Rent();
        lease.Chain.Load(labels, beta);
        lease.Chain.DrawEffects(random);
        return lease.Chain.Freeze();
    }

    /// <summary>Each node's conditional probability of each group, node by node.</summary>
    public double[] LabelProbabilities(BlockState state)
    {
        using var lease = Rent();
        var probabilities = new double[Groups * Design.Size];
        lease.Chain.Load(state);
        lease.Chain.Probabilities(probabilities);
        return probabilities;
    }

    /// <inheritdoc cref="BlockChain.CoefficientCovariance"/>
    public double[] CoefficientCovariance(BlockState state)
    {
        using var lease = Rent();
        lease.Chain.Load(state);
        return lease.Chain.CoefficientCovariance();
    }

    /// <inheritdoc cref="BlockChain.Sweep"/>
    public BlockState Sweep(BlockState state, double heat, bool backwards, RandomSource random, int sweeps = 1)
    {
        using var lease = Rent();
        lease.Chain.Load(state);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            // β is the dearest to move, so of several sweeps only every third moves it, counted so that the reverse undoes them.
            lease.Chain.Sweep(random, heat, backwards, movesCoefficients: (backwards ? sweep : sweeps - 1 - sweep) % 3 == 0);
        }

        return lease.Chain.Freeze(heat);
    }

    /// <summary>The state whose group k is this one's group <c>source[k]</c>.</summary>
    public BlockState Permute(BlockState state, int[] source)
    {
        int[] target = Relabelling.Inverse(source);
        var labels = new byte[Design.Size];
        for (int node = 0; node < labels.Length; node++)
        {
            labels[node] = (byte)target[state.Labels[node]];
        }

        return state with { Labels = labels.AsImmutable(), Alpha = PermuteBlocks(state.Alpha.AsSpan(), source).AsImmutable() };
    }

    public double[] PermuteBlocks(ReadOnlySpan<double> values, int[] source)
    {
        var permuted = new double[values.Length];
        for (int from = 0; from < Groups; from++)
        {
            for (int to = 0; to < (Design.Directed ? Groups : from + 1); to++)
            {
                permuted[Design.Block(from, to, Groups)] = values[Design.Block(source[from], source[to], Groups)];
            }
        }

        return permuted;
    }

    internal readonly struct Lease(Pool<BlockChain>.Lease lease) : IDisposable
    {
        public BlockChain Chain => lease.Item;

        public void Dispose()
        {
            lease.Item.Release();
            lease.Dispose();
        }
    }
}
