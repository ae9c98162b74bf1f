namespace Sbs.Models;

/// <summary>A start that was fitted to states of the posterior and their gradients, with those states in its own coordinates.</summary>
/// <param name="Target">The start.</param>
/// <param name="States">The states.</param>
/// <param name="Misfit">As <see cref="MisfitOf"/>.</param>
internal sealed record StartFit(SplitTarget Target, SplitPoint[] States, double Misfit)
{
    private const int FewestStates = 16;

    /// <summary>The gradients that one average of the Hessian may take, and the most states that it reads.</summary>
    private const int HessianBudget = 2000, MostHessians = 32;

    /// <summary>
    /// The median squared length of a whitened state plus its gradient. It is 0 if the effects are normal with that shape.
    /// </summary>
    public static double MisfitOf(LowRankShape shape, SplitPoint[] states, double[]?[] scores) => states.Select((state, index) =>
    {
        if (scores[index] is not { } score)
        {
            return double.MaxValue;
        }

        double[] residual = [.. score], whitened = new double[score.Length];
        shape.Whiten(state.Standard, whitened);
        shape.Pull(residual);
        Spans.AddScaled(residual, 1, whitened);
        return Spans.Dot(residual, residual);
    }).Order().ElementAt(states.Length / 2);

    /// <summary>Fits the stretch and the shape of the effects anew. Where the states do not allow that, the start stays as it is.</summary>
    public static StartFit Of(SplitTarget target, SplitPoint[] states, double[]?[] scores, RandomSource random, Execution execution)
    {
        var plain = Spans.Tabulate(states.Length, index => Restretched(states[index], scores[index], target.Stretch, SinhStretch.None));
        var (points, gradients) = Usable(plain);
        var stretch = points.Length < FewestStates ? SinhStretch.None : SinhStretch.Fit(points, gradients, execution);
        var fitted = Array.ConvertAll(plain, one => Restretched(one.State, one.Score, SinhStretch.None, stretch));
        (points, gradients) = Usable(fitted);
        var shape = points.Length < FewestStates ? null : LowRankFit.Fit(points, gradients, random);
        if (shape is null || !double.IsFinite(shape.LogVolume + Spans.Sum(shape.Centre)))
        {
            return new(target, states, double.MaxValue);
        }

        states = Array.ConvertAll(fitted, one => one.State);
        return new(target.With(target.HubLaw, shape, stretch), states, MisfitOf(shape, states, Array.ConvertAll(fitted, one => one.Score)));
    }

    /// <summary>For a density without hubs: the fit to the same states behind another first normal law.</summary>
    public StartFit On(Anchor anchor, RandomSource random, Execution execution)
    {
        var other = Target.With(anchor);
        var moved = execution.Map(States.Length, index => other.At(States[index], walker =>
        {
            walker.MoveTo([.. Target.Free(States[index])]);
            return (State: walker.Current(), Score: walker.Score());
        }));
        return Of(other, Array.ConvertAll(moved, one => one.State), Array.ConvertAll(moved, one => one.Score), random, execution);
    }

    /// <summary>At one point a Hessian may be anything, but its mean over the posterior is the covariance of the gradient.</summary>
    public Anchor? MeanHessian(Curvature curvature, Execution execution)
    {
        int count = Math.Clamp(HessianBudget / curvature.Cost, 2, MostHessians);
        double[] scales = Target.Anchor.Scales(), entries = new double[curvature.EntryCount];
        double[]? At(ConditionalDensity density, double[] point) =>
            curvature.At(density, point, CoordinateScales.Scales(density, point, scales) ?? scales);
        double[][] measured =
        [
            .. execution.Map(count, index =>
                Target.At(States[((index + 1) * States.Length / count) - 1], walker => At(walker.Placement.Density, walker.Effects())))
                .OfType<double[]>(),
        ];
        Array.ForEach(measured, own => Spans.AddScaled(entries, 1.0 / measured.Length, own));
        return measured.Length > 0 && curvature.MakeDefinite(entries, scales)
            ? new(Target.Anchor.Split, curvature, [.. Target.Free(States[^1])], entries)
            : null;
    }

    private static (double[][] Points, double[][] Gradients) Usable((SplitPoint State, double[]? Score)[] all) =>
        ([.. all.Where(one => one.Score is not null).Select(one => one.State.Standard)],
            [.. all.Select(one => one.Score).OfType<double[]>()]);

    private static (SplitPoint State, double[]? Score) Restretched(SplitPoint state, double[]? score, SinhStretch from, SinhStretch to)
    {
        if (from.Axes.Length + to.Axes.Length == 0)
        {
            return (state, score);
        }

        double[] point = [.. state.Standard], gradient = [.. score ?? point], growth = new double[point.Length];
        from.Apply(point, growth);
        from.Pull(gradient, growth, back: true);
        double logJoint = state.LogJoint - from.LogJacobian(growth);
        to.Undo(point);
        to.Apply(point.ToArray(), growth);
        to.Pull(gradient, growth);
        return (new(state.Hubs, point, logJoint + to.LogJacobian(growth)), score is null ? null : gradient);
    }
}
