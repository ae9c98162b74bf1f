namespace Sbs.Core;

/// <summary>Starts for any type of point. <see cref="Gaussian"/> and <see cref="MultivariateT"/> serve real vectors.</summary>
public static class Starts
{
    /// <summary>A start from a sampler and its normalised log density.</summary>
    public static Start<T> From<T>(Func<RandomSource, T> sample, Func<T, double> logDensity) => new Functions<T>(sample, logDensity);

    /// <summary>A mixture of starts. The weights must be positive, and need not sum to 1.</summary>
    public static Fin<Start<T>> Mixture<T>(params IEnumerable<(double Weight, Start<T> Start)> components)
    {
        var parts = components.ToArray();
        bool positive = Array.TrueForAll(parts, part => part.Weight is > 0 and < double.PositiveInfinity);
        return Failures.All(
                Failures.Require(parts.Length > 0, "A mixture needs at least one component."),
                Failures.Require(positive, "The weights of a mixture must be positive numbers."))
            .Map<Start<T>>(_ => new Mixture<T>(parts));
    }

    private sealed class Functions<T>(Func<RandomSource, T> sample, Func<T, double> logDensity) : Start<T>
    {
        public override T Sample(RandomSource random) => sample(random);

        public override double LogDensity(T point) => logDensity(point);
    }
}
