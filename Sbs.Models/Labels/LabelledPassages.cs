namespace Sbs.Models;

/// <summary>The ways from one posterior of a model with exchangeable groups to another.</summary>
internal static class LabelledPassages
{
    private const int MostMoves = 10;

    /// <summary>Where sweeps are cheap, tuning their number would cost more than a few too many.</summary>
    private const int CheapSweeps = 3;

    /// <summary>A path whose moves are the sweeps of a model that is near each point of it.</summary>
    /// <param name="logFrom">The log joint density at one end, without any factor that all the models share.</param>
    /// <param name="logTo">The same at the other end.</param>
    /// <param name="near">For a value of ρ, the model to sweep, with its own log density in the same terms.</param>
    public static PosteriorBridge<T> Path<T>(
        Func<T, double> logFrom, Func<T, double> logTo, Func<double, (ILabelledModel<T> Model, Func<T, double> LogDensity)> near)
    {
        Kernel<T> Moves(Tuning<T> tuning)
        {
            var (model, logNear) = near(tuning.Rho);
            int sweeps = Math.Min(CheapSweeps, model.Effort.SweepsInPosteriorMove);
            Particle<T> Move(Particle<T> current, RandomSource random, Tally tally)
            {
                var point = current.Value;
                for (int sweep = 0; sweep < sweeps; sweep++)
                {
                    point = model.Sweep(point, backwards: random.Index(2) == 0, random);
                }

                // The sweeps are reversible for the near model, so only what the path differs by is judged.
                var proposed = tuning.Bridge.Evaluate(point);
                double logRatio = proposed.LogTarget(tuning.Rho) - logNear(point) - current.LogTarget(tuning.Rho) + logNear(current.Value);
                return tally.Decide(logRatio, random) ? proposed : current;
            }

            return Mixing<T>.IsFinished(tuning) ? Kernel<T>.Identity : new Mixing<T>(MostMoves, model.Invariants).Repeat(Move, tuning);
        }

        return new(logFrom, logTo, new(Moves));
    }

    /// <summary>The passage along a path, to a model with a plan of its own.</summary>
    /// <param name="path">It is made when it is first needed.</param>
    /// <param name="plan">As for a fit of that model.</param>
    public static Passage<T> Along<T>(Func<PosteriorBridge<T>> path, Func<Journey, Plan<T>> plan) =>
        new((journey, from) => Refit(plan(journey), path().From(from), journey, hasOneRound: true)) { Path = path };

    /// <summary>
    /// Every other scout bridges from the first posterior, and the rest search as in any fit, so each kind checks the other. If they
    /// disagree, the whole search is made.
    /// </summary>
    public static Posterior<T> Refit<T>(Plan<T> plan, Bridge<T> fromPosterior, Journey journey, bool hasOneRound = false)
    {
        // The draws serve only for summaries, which need far fewer than a fit keeps.
        plan = plan with { Extensions = 0 };
        if (plan.Pilot is not { } pilot)
        {
            return journey.Run(plan);
        }

        var scouted = journey.Run(plan with
        {
            BridgeFor = (scout, key) => scout % 2 == 0 ? plan.BridgeFor(scout, key) : fromPosterior,
            Pilot = hasOneRound ? pilot with { NeedsRound = _ => false } : pilot,
        });
        return scouted.Diagnostics.SearchUnsettled ? journey.Part("search").Run(plan) : scouted;
    }
}
