namespace Sbs.Properties;

internal static class Near
{
    /// <summary>The rule of the references: within 0.02 and 3.5 combined standard errors.</summary>
    public static void Matches(double expected, Estimate estimate, double expectedSe = 0) =>
        Within(expected, estimate.Value, 0.02 + (3.5 * double.Hypot(estimate.Se, expectedSe)));

    public static void WithinErrors(double expected, Estimate estimate, double errors = 4) =>
        Within(expected, estimate.Value, (errors * estimate.Se) + 1e-9);

    public static void Within(double expected, double actual, double tolerance) =>
        Assert.InRange(actual, expected - tolerance, expected + tolerance);

    public static Estimate MeanOf(IEnumerable<double> sample)
    {
        double[] values = [.. sample];
        return new(values.Average(), SdOf(values) / Math.Sqrt(values.Length));
    }

    public static double SdOf(IEnumerable<double> sample) => MathNet.Numerics.Statistics.Statistics.StandardDeviation(sample);

    public static void NeverFalls(IEnumerable<double> sequence)
    {
        double[] values = [.. sequence];
        Assert.All(Enumerable.Range(1, values.Length - 1), index =>
            Assert.True(values[index] >= values[index - 1] - 1e-7, $"Step {index} fell from {values[index - 1]} to {values[index]}."));
    }
}
