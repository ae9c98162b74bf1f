namespace Sbs.Models;

/// <summary>A summit of the likelihood, or of the posterior on the log-ratio scale.</summary>
/// <param name="Point">Its place.</param>
/// <param name="LogLikelihood">The log likelihood there.</param>
/// <param name="Score">For the posterior, Cheeseman and Stutz's rough estimate of its log mass; otherwise the log likelihood.</param>
internal sealed record ClassMode(double[] Point, double LogLikelihood, double Score);

/// <summary>Climbs by EM, with Varadhan and Roland's squared extrapolation.</summary>
/// <param name="Layout">The model.</param>
/// <param name="Prior">The power of the prior: 1, or <see cref="Flat"/>.</param>
/// <param name="Cancellation">Stops a climb.</param>
internal sealed record ClassClimber(ClassLayout Layout, double Prior, CancellationToken Cancellation)
{
    /// <summary>As good as none, and yet no probability becomes exactly 0.</summary>
    public const double Flat = 1e-10;

    private const int MostCycles = 2000;

    /// <summary>Goes on until a cycle gains less than the tolerance.</summary>
    public ClassMode Climb(double[] point, double tolerance)
    {
        var table = new double[Layout.TableLength];
        var here = Step(point, table);
        double reach = 2;
        for (int cycle = 0; cycle < MostCycles; cycle++)
        {
            Cancellation.ThrowIfCancellationRequested();
            var next = Step(here.Next, table);
            var (leap, length) = Extrapolate(here.Point, next.Point, next.Next, reach);
            var landed = Step(leap, table);
            bool rose = landed.Height >= next.Height;
            reach = rose ? (length < reach ? reach : 4 * reach) : Math.Max(2, length / 4);
            double before = here.Height;
            here = Step(rose ? landed.Next : next.Next, table);
            if (!(here.Height - before > tolerance))
            {
                break;
            }
        }

        // The mass of a summit is its height over that of the Dirichlet laws that its expected counts give.
        double score = Prior == Flat
            ? here.LogLikelihood
            : here.Height - Layout.LogNormaliser(here.Shapes) - Spans.Dot(here.Shapes, here.Point);
        return new(here.Point, here.LogLikelihood, score);
    }

    private (double[] Point, double Length) Extrapolate(double[] first, double[] second, double[] third, double reach)
    {
        double[] change = [.. second], bend = [.. third], leap = [.. first];
        Spans.AddScaled(change, -1, first);
        Spans.AddScaled(bend, -1, second);
        Spans.AddScaled(bend, -1, change);
        double length = Math.Clamp(Math.Sqrt(Spans.Dot(change, change) / (Spans.Dot(bend, bend) + 1e-300)), 1, reach);
        Spans.AddScaled(leap, 2 * length, change);
        Spans.AddScaled(leap, length * length, bend);
        return (Layout.Normalise(leap), length);
    }

    private (double[] Point, double LogLikelihood, double Height, double[] Shapes, double[] Next) Step(double[] point, double[] table)
    {
        double logLikelihood = Layout.Classify(point, table);
        double[] shapes = Layout.Expect(table), next = [.. point];
        Spans.AddScaled(shapes, Prior, Layout.PriorShapes.AsSpan());
        shapes.CopyTo(next, 0);
        Simd.Log(next.AsSpan(0, Layout.Length));
        Layout.Regression?.Steps.Climb(point, table, Prior, next);
        double logPrior = Layout.LogPrior(point) + Spans.Sum(point.AsSpan(0, Layout.Length));
        return (point, logLikelihood, logLikelihood + (Prior * logPrior), shapes, Layout.Normalise(next));
    }
}
