namespace Sbs.Models;

/// <summary>The ways from a fitted block model to those under other priors.</summary>
internal sealed class NetworkPassages(BlockPosterior fitted)
{
    private readonly BlockSampler own = fitted.Sampler;

    /// <param name="hasGroups">Whether the fit has more than one group for any g, so that the prior on their weights matters.</param>
    public IEnumerable<ScaledPrior> Priors(bool hasGroups)
    {
        BlockPrior Widened(double factor) =>
            own.Prior with { EffectSd = factor * own.Prior.EffectSd, CoefficientSd = factor * own.Prior.CoefficientSd };
        yield return Of("prior-sd", own.Prior.EffectSd, Widened, ScaledPrior.SdBetween);
        if (hasGroups)
        {
            yield return Of(
                "prior-weights", own.Prior.Weights, factor => own.Prior with { Weights = factor * own.Prior.Weights }, ScaledPrior.Between);
        }
    }

    /// <summary>As for classes, only scouts take the path between two priors. π is drawn anew under each, as it was summed out.</summary>
    private ScaledPrior Of(string name, double value, Func<double, BlockPrior> scaled, Func<double, double, double, double> between)
    {
        Passage<BlockState> From(double from, double to)
        {
            BlockSampler first = new(own.Design, scaled(from), own.Groups), last = new(own.Design, scaled(to), own.Groups);
            PosteriorBridge<BlockState> Path(Journey journey) => LabelledPassages.Path<BlockState>(first.LogPrior, last.LogPrior, rho =>
            {
                var near = Plans(scaled(between(from, to, rho)), journey).Models[0];
                return (near, near.Sampler.LogPrior);
            });
            Posterior<BlockState> Refit(Journey journey, Posterior<BlockState> departure)
            {
                var plans = Plans(last.Prior, journey);
                return LabelledPassages.Refit(plans.For(plans.Models[0], StartFrom.Refined), Path(journey).From(departure), journey);
            }

            return new(Refit) { LogRatio = state => last.LogPrior(state) - first.LogPrior(state), NeedsSearch = own.Groups > 1 };
        }

        Posterior<Point> Reported(double factor, Posterior<BlockState> reached, Execution execution) =>
            reached.Select((state, index) => fitted.ToRelabelledPoint(state, index, scaled(factor).Weights), execution);
        return ScaledPrior.Of(name, value, fitted.States, Reported, From) with
        {
            LeastGain = factor => GroupChecks.LogEmptyGroupFactor(own.Groups, scaled(factor).Weights, own.Design.Size),
        };
    }

    /// <summary>The searches store their steps under fixed names, so each journey has a store of its own.</summary>
    private BlockPlans Plans(BlockPrior prior, Journey journey)
    {
        var store = journey.Execution.Store is { } outer ? new InnerStore(outer, journey.Name) : null;
        return new(own.Design, prior, own.Groups, new(journey.Settings, journey.Key, journey.Execution with { Store = store }));
    }
}
