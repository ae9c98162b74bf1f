namespace Sbs.Core;

/// <summary>From a bridge to a posterior with error bars.</summary>
public static class Sampling
{
    /// <summary>Runs independent populations along a bridge and combines them by their evidence.</summary>
    public static Fin<Posterior<T>> Sample<T>(this Bridge<T> bridge, Settings settings, Key key, Execution? execution = null)
    {
        execution ??= Execution.Sequential;
        const string NeedsModel = "Sensitivity and Loo need a model's priors and rows, and a bare bridge has only their product.";
        return Failures.All(Failures.Require(!settings.Sensitivity && !settings.Loo, NeedsModel))
            .Bind(_ => Run([new Plan<T>("bridge", (_, _) => bridge)], settings, key, execution.UntilDeadline()))
            .Bind(posteriors => execution.UnlessCancelled(posteriors))
            .Map(posteriors => posteriors[0]);
    }

    /// <summary>
    /// Runs the plans in turn. A shard does its part of each before it reports what others owe. After a deadline the
    /// posteriors are those of the first plans, and there may be none.
    /// </summary>
    internal static Fin<Posterior<T>[]> Run<T>(IReadOnlyList<Plan<T>> plans, Settings settings, Key key, Execution execution)
    {
        var campaigns = plans
            .Select(plan => plan.Scaled(execution.Rigour))
            .Select((plan, index) => new Campaign<T>(plan, settings.Or(plan.Defaults), key, execution, (index, plans.Count)))
            .ToArray();
        return from valid in campaigns[0].Settings.Check()
               from fits in CheckMemory(campaigns, execution.MemoryBytes)
               from posteriors in Failures.Guard(() => RunInTurn(campaigns, execution.Workload))
               select posteriors;
    }

    private static Fin<Posterior<T>[]> RunInTurn<T>(Campaign<T>[] campaigns, Workload workload)
    {
        List<Posterior<T>> posteriors = [];
        List<int> missing = [];
        foreach (var outcome in campaigns.Select(campaign => campaign.Run()))
        {
            posteriors.AddRange(outcome.Results);
            missing.AddRange(outcome.MissingShards);
            if (outcome.CutShort)
            {
                // A shard has no result to give, only work that is left.
                return workload == Workload.All ? posteriors.ToArray() : Execution.DeadlineCameFirst;
            }
        }

        return missing.Count == 0 ? posteriors.ToArray() : workload.Missing(missing);
    }

    /// <summary>Refuses, before anything is allocated, a run that cannot fit in memory.</summary>
    private static Fin<Unit> CheckMemory<T>(Campaign<T>[] campaigns, double available)
    {
        double needed = campaigns.Sum(campaign => campaign.DrawsInMemory * campaign.Plan.BytesPerParticle)
            + campaigns.Max(campaign => campaign.DrawsInMemory * campaign.Plan.WorkingBytesPerParticle);
        return Failures.All(Failures.Require(
            needed <= available && Array.TrueForAll(campaigns, campaign => campaign.DrawsInMemory < Array.MaxLength),
            Invariant.Say($"The particles need about {needed / 1e9:N1} GB and the machine has {available / 1e9:N1} GB. ")
            + "Use fewer particles or replicates."));
    }
}
