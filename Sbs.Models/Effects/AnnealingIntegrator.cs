namespace Sbs.Models;

/// <summary>Integrates the effects and the coefficients of a count response out along one <see cref="Annealing"/>, for any terms.</summary>
internal sealed class AnnealingIntegrator(MixedProblem problem, EffectDesign design, CountLaplace laplace) : Integrator
{
    /// <summary>Steps times rows of one path: about a second.</summary>
    private const double MostWork = 1e8;

    /// <summary>A draw that meets the wall of an exponential must not throw the centre far off.</summary>
    private const double MostForce = 5;

    /// <summary>
    /// Any normal law would be valid. The search for the mode ends with a step of a fifth of an sd for each unknown, which leaves the
    /// curvature near enough, or of 4½ sds in all.
    /// </summary>
    private readonly Newton climb = new(LeastGain: Math.Min(20, 0.04 * design.Unknowns), MostSteps: 0);

    private readonly CoefficientPrior prior = CoefficientPrior.Of(problem);

    /// <summary>The highest effort, at which a path has at most 1,100 steps.</summary>
    public override int MostEffort =>
        Enumerable.Range(0, 14).Last(effort => effort < 3 || (double)Annealing.Of(effort).Steps * problem.Rows <= MostWork);

    /// <summary>This variance of the estimate's log costs a fifth of the effective draws. Halving it would double the path.</summary>
    public override double NoiseGoal => 0.25;

    /// <summary>With many skewed effects the mean lies many sds from the mode. This moves to where the mean force is nil.</summary>
    public override IntegralSetup Fitted(IntegralSetup setup, Reals coordinates, Key key)
    {
        const int Rounds = 4, Draws = 32;
        using var lease = laplace.Workspaces.Rent();
        var (mode, random, size) = (lease.Item, key.Open(), design.Unknowns);
        if (Variances.At(problem, coordinates.AsSpan()) is not { } variances || !mode.Find(variances, prior, setup.Mode, climb))
        {
            return setup;
        }

        double[] centre = [.. mode.Point], skew = new double[size];
        double[] place = new double[size], unknowns = new double[size], force = new double[size];
        for (int round = 0; round < Rounds; round++)
        {
            // Each round has twice the draws of the one before, in pairs of opposite signs.
            var step = new double[size];
            for (int draw = 0, count = Draws << round; draw < count; draw++)
            {
                Spans.Scale(place, -1);
                random.FillNormal(draw % 2 == 0 ? place : []);
                Annealing.Force(mode, place, unknowns, force);
                for (int index = 0; index < size; index++)
                {
                    step[index] += double.IsNaN(force[index]) ? 0 : Math.Clamp(force[index], -MostForce, MostForce) / count;
                }
            }

            mode.Shift(step);
            Spans.AddScaled(skew, 1, step);
        }

        return setup with { Mode = centre, Skew = skew };
    }

    public override Integral? At(Reals coordinates, IntegralSetup setup, Key key, RandomSource? forEffects = null)
    {
        using var lease = laplace.Workspaces.Rent();
        var mode = lease.Item;
        if (Variances.At(problem, coordinates.AsSpan()) is not { } variances || !mode.Find(variances, prior, setup.Mode, climb))
        {
            return null;
        }

        if (setup.Skew.Length > 0)
        {
            mode.Shift(setup.Skew);
        }

        using var scratch = new Scratch<double>(design.Unknowns);
        var unknowns = scratch.Span;
        double logJoint = Annealing.Of(setup.Effort).Run(mode, unknowns, key.Open()) + variances.LogPrior;
        var effects = forEffects is null ? null : design.Prior.ByTerm([.. unknowns]);
        return double.IsFinite(logJoint)
            ? new(logJoint, [.. unknowns[design.Effects..], .. variances.Values], mode.Rounding, effects)
            : null;
    }
}
