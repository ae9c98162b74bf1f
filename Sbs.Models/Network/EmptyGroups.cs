namespace Sbs.Models;

/// <summary>
/// The second route to p(Y | g) / p(Y | g − 1). The states in which a given group is empty are those of the model with one group fewer,
/// so their posterior probability is a known factor over that ratio.
/// </summary>
internal static class EmptyGroups
{
    /// <summary>The route speaks only if this many independent batches of draws have an empty group.</summary>
    private const int FewestBatches = 6;

    /// <summary>Beyond this error the share of empty groups is too skewed for the error to describe it.</summary>
    private const double LargestError = 0.25;

    /// <summary>The routes disagree if they are this many errors apart.</summary>
    private const double Errors = 4;

    /// <summary>A disagreement that changes no log evidence by more than this is no reason for doubt.</summary>
    private const double Harmless = 0.1;

    /// <summary>The log of the ratio; none if too few draws have an empty group.</summary>
    public static Option<Estimate> LogRatio(BlockSampler sampler, Posterior<BlockState> posterior)
    {
        int groups = sampler.Groups;
        var shares = posterior.Select(state => Enumerable.Range(0, groups).Count(group => !state.Labels.AsSpan().Contains((byte)group)));
        var empty = shares.Expectation(count => (double)count / groups);
        int batches = Enumerable.Range(1, posterior.Batches.Length - 1)
            .Count(batch => shares.Draws[posterior.Batches[batch - 1]..posterior.Batches[batch]].Any(count => count > 0));
        double logFactor = GroupChecks.LogEmptyGroupFactor(groups, sampler.Prior.Weights, sampler.Design.Size);
        return batches >= FewestBatches && empty.Se < LargestError * empty.Value
            ? new Estimate(logFactor - Math.Log(empty.Value), empty.Se / empty.Value)
            : Option<Estimate>.None;
    }

    /// <summary>The models, with a doubt on each that the second route shows to have missed mass.</summary>
    public static ModelFit[] Check(ModelFit[] models, BlockPosterior[] results)
    {
        ModelFit[] judged = [.. models];
        for (int index = 1; index < models.Length; index++)
        {
            var direct = ModelChoice.LogBayesFactor(models[index].LogEvidence, models[index - 1].LogEvidence);
            var sampler = results[index].Sampler;
            if (results[index].LogRatioFromEmptyGroups.Case is not Estimate second)
            {
                continue;
            }

            // Too many empty groups show mass that the smaller model lacks. Too few show that the larger one lacks some of the states
            // with an empty group, which matters as far as those hold its mass.
            double gap = second.Value - direct.Value;
            double logFactor = GroupChecks.LogEmptyGroupFactor(sampler.Groups, sampler.Prior.Weights, sampler.Design.Size);
            double harm = gap < 0 ? -gap : sampler.Groups * (Math.Exp(logFactor - direct.Value) - Math.Exp(logFactor - second.Value));
            if (Math.Abs(gap) > Errors * double.Hypot(direct.Se, second.Se) && Math.Min(harm, Math.Abs(gap)) > Harmless)
            {
                int lacking = gap < 0 ? index - 1 : index;
                string reason = Invariant.Say($"it has missed mass. The log Bayes factor of {sampler.Groups} groups against one fewer is ")
                    + Invariant.Say($"{direct.Value:F2} by the evidences, and {second.Value:F2} by how often a group is empty. ")
                    + $"Raise {Setting.Particles} to widen the search.";
                judged[lacking] = judged[lacking] with { Posterior = judged[lacking].Posterior.Doubting(reason) };
            }
        }

        return judged;
    }
}
