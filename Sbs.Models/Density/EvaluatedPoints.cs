namespace Sbs.Models;

/// <summary>Points with the log density at each.</summary>
internal sealed record EvaluatedPoints(Reals[] Points, double[] Heights)
{
    public static EvaluatedPoints Empty { get; } = new([], []);

    public static EvaluatedPoints Join(params EvaluatedPoints[] parts) =>
        new([.. parts.SelectMany(part => part.Points)], [.. parts.SelectMany(part => part.Heights)]);

    /// <summary>The points that a stage of work gives, stored by <see cref="Objective.Recall"/>.</summary>
    public static EvaluatedPoints Recall(
        Objective objective, string stage, Key key, Execution execution, Func<Objective, EvaluatedPoints> compute)
    {
        double[][] Flatten(EvaluatedPoints trace) => [trace.Heights, .. trace.Points.Select(point => point.ToArray())];
        double[][] arrays = objective.Recall(stage, key, execution, own => Flatten(compute(own)));
        return new(Array.ConvertAll(arrays[1..], numbers => numbers.AsImmutable()), arrays[0]);
    }

    public EvaluatedPoints Pick(int[] indices) =>
        new(Array.ConvertAll(indices, index => Points[index]), Array.ConvertAll(indices, index => Heights[index]));
}
