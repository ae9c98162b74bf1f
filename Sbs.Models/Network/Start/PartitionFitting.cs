using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// Fits the start to chains from some seeds, by stochastic EM. A chain stays in its basin and drifts only slowly within it, so the
/// chains themselves are the first clusters, and every basin that has a seed gets components of its own.
/// </summary>
internal sealed class PartitionFitting(LabelledBlocks model, Key key, Execution execution)
{
    private const int FewestMembers = 4, Iterations = 2;

    /// <summary>
    /// A chain's chance to lead a component grows with this power of its misfit, so a basin of its own nearly always gets one.
    /// </summary>
    private const double Greed = 8;

    /// <summary>The weights, beside those of the fitted components, of one that is fitted to all draws and of the diffuse one.</summary>
    private const double WholeWeight = 0.03, DiffuseWeight = 0.01;

    private readonly BlockSampler sampler = model.Sampler;
    private readonly int groups = model.Groups, size = model.FeatureWidth;

    /// <param name="seeds">The start of each chain, in proportion to the posterior as far as that is known.</param>
    /// <param name="components">The most that are fitted.</param>
    /// <param name="draws">From all chains together.</param>
    /// <param name="thinning">The sweeps from one draw to the next.</param>
    public SymmetricMixture<BlockState> Fit(BlockState[] seeds, int components, int draws, int thinning)
    {
        int length = Math.Max(FewestMembers, draws / seeds.Length);
        Draw[][] chains = execution.Map(seeds.Length, chain => Explore(seeds[chain], length, thinning, key.Split(chain).Open()));
        Draw[] all = [.. chains.SelectMany(chain => chain)];
        var mixture = new SymmetricMixture<BlockState>(model, [.. Leaders(chains, components).Select(law => (1.0, law))]);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            mixture = Improve(mixture, all, key.Split("improve").Split(iteration));
        }

        // A small component's share is known only roughly, and too little of it costs far more than too much.
        double total = mixture.Components.Sum(component => Math.Pow(component.Weight, 0.7));
        var flattened = mixture.Components.Select(component => (Math.Pow(component.Weight, 0.7) / total, component.Law));
        var heaviest = new SymmetricMixture<BlockState>(model, mixture.Components.MaxBy(component => component.Weight));
        var whole = Improve(heaviest, [.. all.Where((_, index) => index % (1 + (all.Length / 300)) == 0)], key.Split("whole"));
        return new(model, [.. flattened, (WholeWeight, whole.Components[0].Law), (DiffuseWeight, model.Diffuse)]);
    }

    private Draw[] Explore(BlockState seed, int length, int thinning, RandomSource random)
    {
        using var lease = sampler.Rent();
        var (chain, probabilities, covariance) = (lease.Chain, new double[groups * size], Array.Empty<double>());
        chain.Load(seed);
        chain.Sweep(random);
        return Spans.Tabulate(length, index =>
        {
            for (int sweep = 1; sweep < thinning; sweep++)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                chain.Sweep(random, movesCoefficients: sweep % 3 == 0);
            }

            // The pass that draws the labels gives their conditional probabilities for nothing.
            execution.Cancellation.ThrowIfCancellationRequested();
            chain.UpdateLabels(chain.Request() with { Random = random, Probabilities = probabilities });
            chain.UpdateParameters(random);
            covariance = index % 4 == 0 && !seed.Beta.IsEmpty ? chain.CoefficientCovariance() : covariance;
            var state = chain.Freeze();
            return new Draw(state, Narrowed(probabilities), model.CoefficientMoments(state.Beta, covariance));
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Narrowed(double[] byNode)
    {
        var byGroup = new float[byNode.Length];
        for (int node = 0, cell = 0; node < size; node++)
        {
            for (int group = 0; group < groups; group++)
            {
                byGroup[(group * size) + node] = (float)byNode[cell++];
            }
        }

        return byGroup;
    }

    /// <summary>
    /// The components of some of the chains, chosen as by k-means++: the worse a chain is covered, the likelier it is next.
    /// </summary>
    private LabelComponent<BlockState>[] Leaders(Draw[][] chains, int count)
    {
        int[] unchanged = [.. Enumerable.Range(0, groups)];
        LabelComponent<BlockState> LawOf(int chain) => Mean([.. chains[chain].Select(draw => (draw, unchanged))]);
        if (chains.Length <= count)
        {
            return execution.Map(chains.Length, LawOf);
        }

        // The log weight of a draw from the posterior is highest where the start covers it worst.
        BlockState[] probes = Array.ConvertAll(chains, chain => chain[chain.Length / 2].State);
        double[] gaps = Spans.Tabulate(chains.Length, _ => double.MaxValue), chances = Spans.Tabulate(chains.Length, _ => 1.0);
        var (random, open) = (key.Split("leaders").Open(), Enumerable.Range(0, chains.Length).ToList());
        return Spans.Tabulate(count, _ =>
        {
            int leader = open[random.Category([.. open.Select(chain => chances[chain])])];
            open.Remove(leader);
            var alone = new SymmetricMixture<BlockState>(model, (1, LawOf(leader)));
            execution.MapChunks(open.Count, (first, end) => open[first..end].ConvertAll(chain =>
                gaps[chain] = Math.Min(gaps[chain], model.LogJoint(probes[chain]) - alone.LogDensity(probes[chain]))));
            double least = open.Min(chain => gaps[chain]);
            open.ForEach(chain => chances[chain] = Math.Pow(1 + gaps[chain] - least, Greed));
            return alone.Components[0].Law;
        });
    }

    private SymmetricMixture<BlockState> Improve(SymmetricMixture<BlockState> mixture, Draw[] draws, Key stepKey)
    {
        (Draw Draw, int[] Target)[][] clusters =
        [
            .. execution
                .MapChunks(draws.Length, (first, end) => Spans.Tabulate(end - first, index =>
                    (Draw: draws[first + index], Origin: mixture.Explain(draws[first + index].State, stepKey.Split(first + index).Open()))))
                .SelectMany(chunk => chunk)
                .GroupBy(member => member.Origin.Component, member => (member.Draw, member.Origin.Target))
                .Select(cluster => cluster.ToArray()),
        ];
        int fewest = Math.Min(FewestMembers, clusters.Max(members => members.Length));
        var kept = Array.FindAll(clusters, members => members.Length >= fewest);
        return new(model, execution.Map(kept.Length, index => ((double)kept[index].Length / draws.Length, Mean(kept[index]))));
    }

    /// <summary>The component of some draws, each with its group k moved to place <c>Target[k]</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LabelComponent<BlockState> Mean((Draw Draw, int[] Target)[] members)
    {
        double[] tau = new double[groups * size], ofBeta = new double[members[0].Draw.OfBeta.Length];
        double[] alpha = new double[members[0].Draw.State.Alpha.Length];
        foreach (var (draw, target) in members)
        {
            for (int group = 0; group < groups; group++)
            {
                var sums = tau.AsSpan(target[group] * size, size);
                var probabilities = draw.Probabilities.AsSpan(group * size, size);
                for (int node = 0; node < sums.Length; node++)
                {
                    sums[node] += probabilities[node];
                }
            }

            Spans.AddScaled(ofBeta, 1.0 / members.Length, draw.OfBeta);
            Spans.AddScaled(alpha, 1.0 / members.Length, sampler.PermuteBlocks(draw.State.Alpha.AsSpan(), Relabelling.Inverse(target)));
        }

        // Single precision leaves each node's sum a little off, and the start must be normalised.
        IndependentLabels.Normalise(tau, size);
        return model.Component(tau, ofBeta, members.Length, alpha);
    }

    /// <summary>A state with its label probabilities, group by group, and its <see cref="LabelledBlocks.CoefficientMoments"/>.</summary>
    private sealed record Draw(BlockState State, float[] Probabilities, double[] OfBeta);
}
