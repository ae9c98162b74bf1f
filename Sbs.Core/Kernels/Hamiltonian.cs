namespace Sbs.Core;

/// <summary>Hamiltonian moves on q^(1−ρ)·(ℓπ)^ρ, in the standard coordinates of a shape fitted to the population.</summary>
internal sealed class Hamiltonian(Bridge<Reals> bridge, double rho, RealMixture start, AddGradient addJointGradient, AffineMap shape)
{
    public Transition<Reals> Transition(double stepSize) => (current, random, tally) =>
    {
        // A quarter turn, π/2, is an independent draw when the target is the fitted normal law.
        int steps = (int)Math.Clamp(Math.Round(Math.PI / 2 / stepSize), 1, 24);
        double step = stepSize * (0.8 + (0.4 * random.Uniform()));
        Span<double> momentum = stackalloc double[shape.Dimension];
        random.FillNormal(momentum);
        double before = current.LogTarget(rho) - (Spans.Dot(momentum, momentum) / 2);

        var point = current.Value;
        bool finite = Push(momentum, point, step / 2);
        for (int index = 1; index <= steps && finite; index++)
        {
            point = shape.Displace(point.AsSpan(), momentum, step);
            finite = Push(momentum, point, index == steps ? step / 2 : step);
        }

        var proposed = finite ? bridge.Evaluate(point) : current;
        double after = finite ? proposed.LogTarget(rho) - (Spans.Dot(momentum, momentum) / 2) : double.NegativeInfinity;
        return tally.Decide(after - before, random) ? proposed : current;
    };

    /// <summary>Adds time × force to the momentum; false when the path has diverged.</summary>
    private bool Push(Span<double> momentum, Reals point, double time)
    {
        Span<double> gradient = stackalloc double[shape.BufferLength], buffer = stackalloc double[shape.BufferLength];
        addJointGradient(point, rho, gradient[..point.Length]);
        Span<double> shares = stackalloc double[start.Components.Length];
        if (shares.Length > 1)
        {
            start.LogTerms(point, shares);
        }

        Spans.Softmax(shares);
        for (int index = 0; index < shares.Length && rho < 1; index++)
        {
            var component = (Elliptical)start.Components[index];
            double distance = component.Affine.Whiten(point.AsSpan(), buffer);
            component.Affine.AddDual(gradient, -(1 - rho) * shares[index] * component.PrecisionAt(distance), buffer);
        }

        shape.AddStandardDual(momentum, time, gradient);
        return Spans.Dot(momentum, momentum) < 1e4 + (10 * point.Length);
    }
}
