namespace Sbs.Models;

/// <summary>How latent classes are sampled with their labels summed out.</summary>
internal static class ClassPlan
{
    /// <summary>For one class the variational fit is the posterior itself.</summary>
    /// <param name="layout">The model.</param>
    /// <param name="refine">Whether scouts search for the start.</param>
    /// <param name="optima">The variational fits, best first, which are the start otherwise.</param>
    /// <param name="run">The run.</param>
    public static Plan<Reals> Of(ClassLayout layout, bool refine, Lazy<ClassVariational[]> optima, RunContext run)
    {
        var classes = new MarginalClasses(layout, new(() => SmallerFit(layout, run)));
        var plan = refine && classes.Groups > 1
            ? LabelledPlans.Refined(classes, run.Settings, run.Execution)
            : LabelledPlans.Direct(classes, new(() => LabelledPlans.BridgeFrom(classes, Symmetrised(classes, optima.Value))));
        return plan with { Watched = new([ClassPosterior.Concentration], point => classes.Invariants(point).AsImmutable()) };
    }

    /// <summary>It is searched for anew, so that no unit depends on which numbers of classes are asked for.</summary>
    private static double[] SmallerFit(ClassLayout layout, RunContext run)
    {
        var smaller = new ClassLayout(layout.Patterns, layout.Groups - 1, layout.PriorShapes[0], layout.PriorShapes[1]);
        var search = new ClassSearch(new(smaller, Prior: 1, run.Execution.Cancellation));
        var random = run.Key.Split("smaller").Split(layout.Groups).Open();
        return search.Run([], restarts: layout.Groups, rounds: 3 * layout.Groups, random)[0].Point;
    }

    private static SymmetricMixture<Reals> Symmetrised(MarginalClasses classes, ClassVariational[] optima)
    {
        double best = optima[0].Bound;
        var components = optima
            .TakeWhile(fit => fit.Bound > best - 10)
            .Take(8)
            .Select(fit => (Math.Exp((fit.Bound - best) / 3), classes.Component(fit.Shapes)));
        return new(classes, [.. components]);
    }
}
