namespace Sbs.Properties;

/// <summary>A function of some unknowns on a tape, beside its central differences.</summary>
internal sealed class Differences
{
    private readonly Tape tape;
    private readonly Machine machine;

    /// <summary>Unequal weights make one number of the result, so that a slope in the wrong place shows.</summary>
    public Differences(Func<Expr[], Expr> function, params Shape[] shapes)
    {
        Expr[] unknowns = [.. shapes.Select((shape, index) => Expr.Unknown($"x{index}", shape))];
        var result = function(unknowns);
        var weighted = result * Expr.Data(Spans.Tabulate(result.Length, index => 1 + Math.Sin(index)), result.Shape);
        tape = new(new Dictionary<Expr, double[]>(), [], unknowns, [Expr.Total(weighted) + Expr.Total(result), result]);
        machine = new(tape);
    }

    public double[] Values(double[] point)
    {
        At(point);
        return machine[tape.Results[1]].ToArray();
    }

    public double At(double[] point)
    {
        machine.Load(tape.Varying, point);
        machine.Run(Tape.VaryingStage);
        return machine.Value;
    }

    public void Gradient(double[] point, double[] gradient)
    {
        At(point);
        machine.Reverse(gradient);
    }

    public void AssertAgreeAt(double[] point)
    {
        const double Step = 1e-6;
        var gradient = new double[point.Length];
        Gradient(point, gradient);
        Assert.True(double.IsFinite(At(point)));
        for (int axis = 0; axis < point.Length; axis++)
        {
            double Moved(double by) => At([.. point.Select((value, index) => index == axis ? value + by : value)]);
            double expected = (Moved(Step) - Moved(-Step)) / (2 * Step);
            Near.Within(expected, gradient[axis], (1e-5 * (1 + Math.Abs(expected))) + (1e-8 * Math.Abs(At(point))));
        }
    }
}
