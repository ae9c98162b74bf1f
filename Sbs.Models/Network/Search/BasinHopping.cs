namespace Sbs.Models;

/// <summary>
/// Walks between basins: it regroups the nodes, sweeps until the chain has settled, and keeps the result by a Metropolis rule on the
/// basins' scores. It need not keep the posterior, since the bridge weighs whatever it finds.
/// </summary>
/// <param name="sampler">The model.</param>
/// <param name="larger">The model with one more group.</param>
/// <param name="random">The search's own stream.</param>
/// <param name="cancellation">Ends it.</param>
internal sealed class BasinHopping(BlockSampler sampler, BlockSampler larger, RandomSource random, CancellationToken cancellation)
{
    /// <summary>Scores are too rough for the rule to be as strict as the posterior.</summary>
    private const double Temperature = 1.5;

    /// <summary>The usual change in x·β of the most unusual pair, when a coefficient is displaced.</summary>
    private const double Displacement = 4;

    /// <summary>
    /// A rival gets windows of these many sweeps, each only if it is by then within so many nats of the basin that it left.
    /// </summary>
    private static readonly (int Sweeps, double Within)[] Windows = [(6, double.PositiveInfinity), (8, 40), (16, 18), (32, 8)];

    private readonly BlockEffort effort = BlockEffort.Of(sampler.Design, sampler.Groups);

    /// <summary>The work so far.</summary>
    public long Sweeps { get; private set; }

    /// <summary>A small network settles sooner, and needs no last window.</summary>
    private int WindowCount => Windows.Length - (effort.IsCheap ? 1 : 0);

    /// <summary>Hops until <paramref name="patience"/> hops in a row have gained nothing, and returns the best basin on the way.</summary>
    public ScoredState Climb(BlockState start, int patience, long mostSweeps, Action<ScoredState> visit)
    {
        using var lease = sampler.Rent();
        var chain = lease.Chain;
        chain.Load(start);
        ScoredState current = Settle(chain, null)!, best = current;
        visit(current);
        double record = current.Score;
        for (int idle = 0; idle < patience && Sweeps < mostSweeps; idle++)
        {
            chain.Load(current.State);
            Perturb(chain, current.State);
            var rival = Settle(chain, current);
            if (rival is not null)
            {
                visit(rival);
                current = random.Accepts((rival.Score - current.Score) / Temperature) ? rival : current;
            }

            // A lucky score is drawn again before long, and meanwhile the chain drifts as plain sweeps would.
            if (idle % 4 == 3 || current.Score > best.Score)
            {
                chain.Load(current.State);
                var again = Window(chain, Windows[WindowCount - 1].Sweeps);
                current = again with { Score = (again.Score + current.Score) / 2 };
                visit(again);
            }

            best = current.Score > best.Score ? current : best;
            (record, idle) = best.Score > record + Temperature + best.Noise ? (best.Score, -1) : (record, idle);
        }

        return best;
    }

    /// <summary>Cools a chain from random labels.</summary>
    public BlockState Anneal(double[] beta)
    {
        using var lease = sampler.Rent();
        lease.Chain.Load(Spans.Tabulate(sampler.Design.Size, _ => (byte)random.Index(sampler.Groups)), beta);
        lease.Chain.DrawEffects(random);
        Cool(lease.Chain, 0.3, effort.Scaled(60, 20));
        return lease.Chain.Freeze();
    }

    /// <summary>A state with one group fewer, with one of its groups split.</summary>
    public BlockState Grow(BlockState smaller)
    {
        using var lease = sampler.Rent();
        lease.Chain.Load(smaller.Labels.AsSpan(), smaller.Beta.AsSpan());
        lease.Chain.DrawEffects(random);
        new Regrouping(sampler, lease.Chain, random).Split(sampler.Groups - 1);
        return lease.Chain.Freeze();
    }

    /// <summary>A state with one group more, with two of its groups merged.</summary>
    public BlockState Shrink(BlockState wider)
    {
        using var lease = larger.Rent();
        lease.Chain.Load(wider);
        return sampler.Complete(Merged(lease.Chain, spared: -1), wider.Beta.AsSpan(), random);
    }

    /// <summary>The labels after the best merge, other than that of the last group with the one that is spared.</summary>
    private byte[] Merged(BlockChain wider, int spared)
    {
        int free = new Regrouping(larger, wider, random).MergeBest(spared, sampler.Groups);
        byte[] labels = [.. wider.Partition.Labels];
        labels.AsSpan().Replace((byte)sampler.Groups, (byte)free);
        return labels;
    }

    private void Perturb(BlockChain chain, BlockState state)
    {
        var regrouping = new Regrouping(sampler, chain, random);
        switch (random.Index(state.Beta.IsEmpty ? 18 : 20))
        {
            case < 8:
                int free = regrouping.MergeAny();
                Sweep(chain, random.Index(3));
                if (chain.Partition.Sizes[free] == 0 && random.Index(8) > 0)
                {
                    regrouping.Split(free);
                }

                break;
            case < 16:
                SplitAndMerge(chain, state);
                break;
            case < 18:
                Cool(chain, 0.25 + (0.45 * random.Uniform()), 40);
                break;
            default:
                Displace(chain, state);
                break;
        }
    }

    /// <summary>Passes through the model with one more group, where a new group can form before an old one is given up.</summary>
    private void SplitAndMerge(BlockChain chain, BlockState state)
    {
        using var lease = larger.Rent();
        var wider = lease.Chain;
        wider.Load(state.Labels.AsSpan(), state.Beta.AsSpan());
        wider.DrawEffects(random);
        int divided = new Regrouping(larger, wider, random).Split(sampler.Groups);
        Sweep(wider, 4 + random.Index(12));
        chain.Load(Merged(wider, divided), wider.Beta);
        chain.DrawEffects(random);
    }

    /// <summary>
    /// Moves one coefficient far, and holds it there while the groups adapt. Where groups can stand in for a covariate, rival basins
    /// differ in its coefficient by many of its conditional sds.
    /// </summary>
    private void Displace(BlockChain chain, BlockState state)
    {
        double[] beta = [.. state.Beta];
        int term = random.Index(beta.Length);
        beta[term] += Displacement * random.Normal() / sampler.Design.Range(term);
        chain.Load(state.Labels.AsSpan(), beta, state.Alpha.AsSpan());
        for (int sweep = 0; sweep < 16; sweep++, Sweeps++)
        {
            chain.Sweep(random, movesCoefficients: false);
        }
    }

    private void Cool(BlockChain chain, double heat, int sweeps)
    {
        for (int sweep = 0; sweep < sweeps; sweep++, Sweeps++)
        {
            cancellation.ThrowIfCancellationRequested();
            chain.Sweep(random, heat + ((1 - heat) * sweep / sweeps), movesCoefficients: sweep % 2 == 0);
        }
    }

    private void Sweep(BlockChain chain, int sweeps) => Cool(chain, 1, sweeps);

    /// <summary>Null for a rival that is dropped as hopeless.</summary>
    private ScoredState? Settle(BlockChain chain, ScoredState? left)
    {
        ScoredState? reached = null;
        foreach (var (sweeps, within) in Windows.AsSpan(0, WindowCount))
        {
            if (reached?.Score + (2 * reached?.Noise) < left?.Score - within)
            {
                return null;
            }

            reached = Window(chain, sweeps);
        }

        return reached;
    }

    /// <summary>
    /// Sweeps, and scores the basin by the mean of log p(Y, Z, β) less the log chance of drawing those labels. The second term is the
    /// entropy of the labels, and cancels most of the noise in the first.
    /// </summary>
    private ScoredState Window(BlockChain chain, int sweeps)
    {
        var tally = new ScanTally();
        double sum = 0, jumps = 0, last = 0;
        int skipped = sweeps < 8 ? sweeps / 2 : 0;
        for (int sweep = 0; sweep < sweeps; sweep++, Sweeps++)
        {
            cancellation.ThrowIfCancellationRequested();
            chain.UpdateLabels(chain.Request() with { Random = random, Tally = tally });

            // After a hop an effect may lie so far out that no proposal is accepted, and its weight would inflate the score.
            chain.DrawEffects(random);
            if (sweep >= skipped)
            {
                double score = chain.LogCollapsed() - tally.LogChance;
                (sum, jumps, last) = (sum + score, jumps + (sweep > skipped ? Math.Abs(score - last) : 0), score);
            }

            if (sweep % 3 == 0 && !chain.Beta.IsEmpty)
            {
                chain.UpdateCoefficients(1, random);
            }
        }

        // Empty groups can change places without making another labelling.
        int count = sweeps - skipped;
        double logRepeats = Special.LogGamma(1 + chain.Partition.Sizes.AsSpan().Count(0));
        return new(chain.Freeze(), (sum / count) - logRepeats, jumps / (count - 1) / Math.Sqrt(count));
    }
}
