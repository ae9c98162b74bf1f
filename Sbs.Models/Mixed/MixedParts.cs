namespace Sbs.Models;

/// <summary>The way in which a problem's effects are integrated out, and what that is built from.</summary>
internal sealed class MixedParts
{
    public MixedParts(MixedProblem problem, CancellationToken cancellation)
    {
        var design = new EffectDesign(problem, cancellation);
        (Problem, Prior) = (problem, CoefficientPrior.Of(problem));
        if (problem.Family is not CountFamily family)
        {
            var exact = new GaussianIntegrator(problem, design);
            (Integrator, Laplace) = (exact, exact);
            return;
        }

        var likelihood = new CountLikelihood(family, problem.Response, problem.Trials, problem.Counts);
        var laplace = new CountLaplace(design, likelihood, cancellation);
        Laplace = laplace;
        Integrator = QuadratureIntegrator.Serves(problem)
            ? new QuadratureIntegrator(problem, design, likelihood)
            : new AnnealingIntegrator(problem, design, laplace);
    }

    public MixedProblem Problem { get; }

    public CoefficientPrior Prior { get; }

    public Integrator Integrator { get; init; }

    public ILaplaceMarginal Laplace { get; }

    /// <summary>The number of coordinates that are sampled.</summary>
    public static int Dimension(MixedProblem problem) =>
        QuadratureIntegrator.Serves(problem) ? problem.ParameterCount : problem.VarianceCount;

    /// <summary>
    /// Roughly the nanoseconds of one integral, from the problem's size alone. It sets efforts, and no result rests on it.
    /// </summary>
    public static double Cost(MixedProblem problem)
    {
        double rows = problem.Rows, effects = problem.Terms.Sum(term => (double)term.Levels * term.Width), columns = problem.Coefficients;
        double width = problem.Terms.Sum(term => term.Width);
        return problem.Family is not CountFamily ? 500 + (effects * (10 + (3 * columns))) + (problem.Terms.Length > 1 ? 20 * rows : 0)
            : QuadratureIntegrator.Serves(problem) ? rows * ((15 * width * width * width) + (columns / 4))
            : (rows * (100 + (3 * columns * (width + 1)))) + (200 * effects);
    }

    /// <summary>The same as a frame of the variances, followed by the coefficients as they are at its centre.</summary>
    public static AffineMap WithCoefficients(AffineMap variances, LaplaceValue centre)
    {
        int first = variances.Dimension, count = (int)Math.Round(Math.Sqrt(centre.Precision.Length)), size = first + count;
        double[] covariance = Cholesky.Inverse(centre.Precision, count);
        double Cell(int row, int column) => row < first && column < first ? variances.Covariance(row, column)
            : row >= first && column >= first ? covariance[((row - first) * count) + column - first]
            : 0;
        return AffineMap.FromCovariance(
            [.. variances.Centre, .. centre.Mode[^count..]], Spans.Tabulate(size * size, cell => Cell(cell / size, cell % size)));
    }
}
