using MathNet.Numerics.LinearAlgebra;

namespace Sbs.Properties;

/// <summary>Each transform's Jacobian, inverse and pull-back against differences of its values, and all four at the extremes.</summary>
public class ConstraintTests
{
    private static readonly Constraint[] Constraints =
    [
        new Interval(0, 1), new Interval(-1, 0), new Interval(-2, 5), new Interval(0, 1e300), new Interval(-1e-200, 0),
        new Interval(double.MinValue, double.MaxValue), new Interval(3, double.PositiveInfinity), new Interval(double.NegativeInfinity, 0),
        new Interval(double.NegativeInfinity, double.PositiveInfinity), new Simplex(), new Ordered(),
        new Ordered(IsPositive: true),
    ];

    public static TheoryData<int> Kinds => [.. Enumerable.Range(0, Constraints.Length)];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheJacobianAndThePullBackAgreeWithDifferences(int kind)
    {
        const double Step = 1e-5;
        var constraint = Constraints[kind];
        double[] free = [-2.2, 0.01, 1];
        var (natural, logJacobian) = Constrain(constraint, free);
        var sides = Spans.Tabulate(3, axis => (Up: Moved(axis, Step), Down: Moved(axis, -Step)));
        (double[] Natural, double LogJacobian) Moved(int axis, double by) =>
            Constrain(constraint, Spans.Tabulate(3, index => free[index] + (index == axis ? by : 0)));
        double unit = natural.Max(Math.Abs);
        double Slope(int value, int axis) => (sides[axis].Up.Natural[value] - sides[axis].Down.Natural[value]) / unit / (2 * Step);
        Near.Within(Math.Log(Math.Abs(Matrix<double>.Build.Dense(3, 3, Slope).Determinant())) + (3 * Math.Log(unit)), logJacobian, 1e-8);

        double[] pulled = new double[3];
        constraint.PullBack(natural, Spans.Tabulate(natural.Length, value => (value + 1) / unit), pulled);
        Assert.All(Enumerable.Range(0, 3), axis => Near.Within(
            Enumerable.Range(0, natural.Length).Sum(value => (value + 1) * Slope(value, axis))
                + ((sides[axis].Up.LogJacobian - sides[axis].Down.LogJacobian) / (2 * Step)),
            pulled[axis],
            1e-7));
        Assert.Equal(free, Free(constraint, natural), (x, y) => Math.Abs(x - y) < 1e-13);
    }

    [Theory]
    [InlineData(0, 1, -690)]
    [InlineData(-1, 0, 690)]
    [InlineData(0, 1e300, -1300)]
    [InlineData(-1e300, 1e300, 1e-290)]
    [InlineData(double.MinValue, double.MaxValue, -1e-300)]
    [InlineData(0, double.PositiveInfinity, 690)]
    [InlineData(double.NegativeInfinity, 0, -690)]
    public void AValueNearZeroKeepsItsDigitsWithinAnyBounds(double lower, double upper, double u)
    {
        var interval = new Interval(lower, upper);
        var (natural, logJacobian) = Constrain(interval, [u]);
        Near.Within(1, Free(interval, natural)[0] / u, 1e-14);

        // x is proportional to u at the centre, and to e^±u beside a bound.
        double slope = Math.Abs(u) < 1 ? natural[0] / u : Math.Abs(natural[0]), scale = 0;
        Near.Within(Math.Log(slope), logJacobian, 1e-12);
        interval.FreeScales(natural, [slope], new(ref scale));
        Near.Within(1, scale, 1e-12);
    }

    [Fact]
    public void TheGradientReachesAShareThatIsNearlyAll()
    {
        // a·log x₁ with x₂ = 1/a has the slope a·x₂ = 1 in u, and the Jacobian has x₂ − x₁ = −1.
        double pulled = double.NaN;
        new Simplex().PullBack([1, 1e-20], [1e20, 0], new(ref pulled));
        Near.Within(0, pulled, 1e-14);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void APointIsEitherInsideOrHasNoMass(int kind)
    {
        double[] edges = [double.MinValue, -1e300, -800, -700, -40, 0, 1e-300, 40, 700, 800, 1e300, double.MaxValue];
        var constraint = Constraints[kind];
        Assert.All(from first in edges from second in edges from third in edges select new[] { first, second, third }, free =>
        {
            var (natural, logJacobian) = Constrain(constraint, free);
            double[] pulled = new double[3];
            constraint.PullBack(natural, new double[natural.Length], pulled);
            Assert.DoesNotContain(double.NaN, (double[])[logJacobian, .. natural, .. pulled]);
            Assert.True(double.IsNegativeInfinity(logJacobian) || Free(constraint, natural).Append(logJacobian).All(double.IsFinite));
        });
    }

    [Theory]
    [InlineData(-3)]
    [InlineData(-2)]
    [InlineData(5)]
    [InlineData(1e300)]
    public void AValueOutOfBoundsHasNoCoordinate(double x) => Assert.False(double.IsFinite(Free(new Interval(-2, 5), [x])[0]));

    private static (double[] Natural, double LogJacobian) Constrain(Constraint constraint, double[] free)
    {
        var natural = new double[free.Length + (constraint is Simplex ? 1 : 0)];
        return (natural, constraint.Constrain(free, natural));
    }

    private static double[] Free(Constraint constraint, double[] natural)
    {
        var free = new double[constraint.FreeLength(natural.Length)];
        constraint.Free(natural, free);
        return free;
    }
}
