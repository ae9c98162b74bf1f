namespace Sbs.Core;

/// <summary>The tail shape of importance weights, as in Pareto smoothed importance sampling (Vehtari and others).</summary>
internal static class ParetoTail
{
    /// <summary>Vehtari and others' bound on the Pareto shape k of importance weights that can be trusted.</summary>
    public const double LargestTrusted = 0.7;

    /// <summary>The largest values, falling.</summary>
    public static double[] Largest(double[] values, int count)
    {
        var kept = new PriorityQueue<double, double>(count + 1);
        foreach (double value in values)
        {
            if (kept.Count < count)
            {
                kept.Enqueue(value, value);
            }
            else if (value > kept.Peek())
            {
                kept.DequeueEnqueue(value, value);
            }
        }

        var largest = new double[kept.Count];
        for (int index = largest.Length - 1; index >= 0; index--)
        {
            largest[index] = kept.Dequeue();
        }

        return largest;
    }

    /// <summary>Zhang and Stephens's estimate of k, from the largest log weights among <paramref name="total"/>.</summary>
    public static Option<double> Shape(double[] logWeights, double total)
    {
        double[] top = Largest(logWeights, 1 + (int)Math.Min(Math.Min(total / 5, 3 * Math.Sqrt(total)), logWeights.Length / 2.0));
        int count = top.Length - 1;
        if (count < 20 || !(top[0] - top[^1] > 0.02))
        {
            return default;
        }

        double[] excess = Spans.Tabulate(count, index => Math.Exp(top[index] - top[0]) - Math.Exp(top[^1] - top[0]));
        double quartile = Math.Max(excess[count - (int)((count / 4.0) + 0.5)], 1e-100);
        double ShapeAt(double theta)
        {
            double sum = 0;
            foreach (double value in excess)
            {
                sum += Math.Log(1 - (theta * value));
            }

            return sum / count;
        }

        int points = 20 + (int)Math.Sqrt(count);
        double[] thetas = Spans.Tabulate(points, index => (1 / excess[0]) + ((1 - Math.Sqrt(points / (index + 0.5))) / (3 * quartile)));
        double[] likelihoods = Array.ConvertAll(thetas, theta =>
        {
            double k = ShapeAt(theta);
            return count * (Math.Log(-theta / k) - k - 1);
        });
        Spans.Softmax(likelihoods);
        double shape = ((count * ShapeAt(Spans.Dot(thetas, likelihoods))) + 5) / (count + 10);
        return double.IsFinite(shape) ? shape : Option<double>.None;
    }
}
