using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sbs.Models;

/// <summary>
/// For a count response with a single grouping factor and few effects for each group. Given the coefficients, which stay among the
/// coordinates, the groups are independent, and each is integrated on a <see cref="Lattice"/> with a random shift of its own.
/// </summary>
internal sealed class QuadratureIntegrator : Integrator
{
    private const int Rungs = 12;

    private readonly MixedProblem problem;
    private readonly CountLikelihood likelihood;
    private readonly CoefficientPrior prior;
    private readonly GroupBundles bundles;
    private readonly Lazy<Lattice>[] lattices;

    /// <summary>For each lane of each effect of each bundle, its place among the unknowns of an <see cref="IntegralSetup"/>.</summary>
    private readonly int[] unknowns;

    /// <summary>The term and the column of each of a group's effects.</summary>
    private readonly (int Term, int Column)[] effects;

    public QuadratureIntegrator(MixedProblem problem, EffectDesign design, CountLikelihood likelihood, int? lanes = null)
    {
        (this.problem, this.likelihood, prior) = (problem, likelihood, CoefficientPrior.Of(problem));
        bundles = new(problem, likelihood, lanes ?? Simd.Lanes);
        lattices = Spans.Tabulate(Rungs + 1, effort => new Lazy<Lattice>(() => Lattice.Of(bundles.Width, effort)));
        effects = [.. problem.Terms.SelectMany((term, index) => Enumerable.Range(0, term.Width).Select(column => (index, column)))];
        unknowns = Spans.Tabulate(bundles.Reaches.Length, cell =>
        {
            int bundle = cell / bundles.Lanes / bundles.Width;
            int group = Math.Min((bundle * bundles.Lanes) + (cell % bundles.Lanes), bundles.Groups.Length - 1);
            var (term, column) = effects[cell / bundles.Lanes % bundles.Width];
            return design.Prior.FirstOf(term, bundles.Groups[group].Levels[0]) + column;
        });
    }

    public override int MostEffort => Rungs;

    /// <summary>Collapsed groups bias the evidence by at most half the variance. In more dimensions precision is dearer.</summary>
    public override double NoiseGoal => bundles.Width == 1 ? 0.002 : 0.1;

    public override double MostNoise => bundles.Groups.Length < problem.Terms[0].Levels ? 0.02 : base.MostNoise;

    /// <summary>
    /// This decides which coordinates a stored draw has. To change it, let a stored run go by the dimension of its approximation.
    /// </summary>
    public static bool Serves(MixedProblem problem) =>
        problem is { Family: CountFamily, Terms: [var first, ..] }
        && problem.Terms.Sum(term => term.Width) <= Lattice.MostDimensions
        && problem.Terms.All(term => term.Levels == first.Levels && term.LevelOf.AsSpan().SequenceEqual(first.LevelOf));

    public override Integral? At(Reals coordinates, IntegralSetup setup, Key key, RandomSource? forEffects = null)
    {
        if (Variances.At(problem, coordinates.AsSpan()) is not { } variances)
        {
            return null;
        }

        var coefficients = coordinates.AsSpan()[problem.VarianceCount..];
        using var scratch = new Scratch<double>(bundles.Design.PaddedRows);
        bundles.Design.Multiply(coefficients, scratch.Span);
        var predictors = scratch.Span[..bundles.Offset.Length];
        Spans.AddScaled(predictors, 1, bundles.Offset);
        double shift = likelihood.Family.Shift(variances.Scale);
        for (int place = 0; shift != 0 && place < predictors.Length; place++)
        {
            predictors[place] += shift;
        }

        var drawn = forEffects is null ? null : Array.ConvertAll(problem.Terms, term => new double[term.Levels * term.Width]);
        var pass = new Pass(variances, setup, key.Open(), drawn is null ? null : (drawn, forEffects!));
        double logJoint = variances.LogPrior + variances.LogPeak + prior.LogDensity(coefficients) + likelihood.Constant(variances.Scale)
            + (likelihood.Family.IsLogistic ? Sum<LogisticCumulant>(predictors, pass) : Sum<ExponentialCumulant>(predictors, pass));
        return double.IsFinite(logJoint)
            ? new(logJoint, [.. coefficients, .. variances.Values], variances.Rounding + (Integral.Epsilon * likelihood.Magnitude), drawn)
            : null;
    }

    private double Sum<TCumulant>(ReadOnlySpan<double> predictors, Pass pass)
        where TCumulant : struct, ICumulant =>
        bundles.Lanes == Lanes512.Count ? Sum<Lanes512, TCumulant>(predictors, pass)
        : bundles.Lanes == Lanes256.Count ? Sum<Lanes256, TCumulant>(predictors, pass)
        : Sum<Lanes128, TCumulant>(predictors, pass);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sum<T, TCumulant>(ReadOnlySpan<double> predictors, Pass pass)
        where T : unmanaged, ILanes<T>
        where TCumulant : struct, ICumulant
    {
        var lattice = lattices[pass.Setup.Effort].Value;
        int width = bundles.Width, block = width * T.Count, room = BundleQuadrature<T, TCumulant>.Room(lattice);
        using var scratch = new Scratch<double>(T.Count * ((2 * width) + room + 3 + (2 * bundles.Starts[1])));
        Span<double> centre = scratch.Span[..block], shifts = scratch.Span.Slice(block, block);
        var rest = Simd.As<T>(scratch.Span[(2 * block)..]);
        var quadrature = new BundleQuadrature<T, TCumulant>(lattice, Precision(pass.Variances), rest[..room]);
        double shape = likelihood.Family.Shape(pass.Variances.Scale);
        T total = default;
        for (int bundle = 0; bundle < bundles.IsBinary.Length; bundle++)
        {
            Spans.Gather(pass.Setup.Mode, unknowns.AsSpan(bundle * block, block), centre);
            foreach (ref double shift in shifts)
            {
                shift = pass.Random.Uniform();
            }

            var rows = new BundleRows<T, TCumulant>(bundles, bundle, Simd.Read<T>(predictors), shape);
            if (bundles.IsIntercept && !likelihood.Family.IsLogistic)
            {
                rows.PoolRates(rest[room..]);
            }

            quadrature.Centre(rows, Simd.Read<T>(bundles.Reaches).Slice(bundle * width, width), Simd.As<T>(centre));
            if (bundles.IsIntercept && bundles.IsBinary[bundle])
            {
                rows.CacheOdds(rest[room..], Simd.Read<T>(centre));
            }

            var logs = quadrature.Integrate(rows, Simd.Read<T>(centre), Simd.Read<T>(shifts));
            total = T.MultiplyAdd(Simd.Read<T>(bundles.Multiples)[bundle], logs, total);
            if (pass.Draw is var (drawn, random))
            {
                Choose(bundle, MemoryMarshal.Cast<T, double>(quadrature.Nodes), drawn, random);
            }
        }

        return T.Sum(total);
    }

    /// <summary>Gives each level the effects of one node, chosen by its weight: an exact draw, since the shift was random.</summary>
    private void Choose(int bundle, ReadOnlySpan<double> nodes, double[][] drawn, RandomSource random)
    {
        int lanes = bundles.Lanes, stride = (bundles.Width + 1) * lanes;
        Span<double> weights = stackalloc double[nodes.Length / stride];
        for (int lane = 0; lane < Math.Min(lanes, bundles.Groups.Length - (bundle * lanes)); lane++)
        {
            for (int node = 0; node < weights.Length; node++)
            {
                weights[node] = nodes[((node + 1) * stride) - lanes + lane];
            }

            foreach (int level in bundles.Groups[(bundle * lanes) + lane].Levels)
            {
                int place = (random.Category(weights) * stride) + lane;
                foreach (var (term, column) in effects)
                {
                    (drawn[term][(level * problem.Terms[term].Width) + column], place) = (nodes[place], place + lanes);
                }
            }
        }
    }

    /// <summary>Of all of a group's effects. Those of different terms are independent.</summary>
    private double[] Precision(Variances variances) => variances.Precisions is [var only] ? only :
    [
        .. from row in effects
           from column in effects
           let width = problem.Terms[row.Term].Width
           select row.Term == column.Term ? variances.Precisions[row.Term][(row.Column * width) + column.Column] : 0,
    ];

    private readonly record struct Pass(
        Variances Variances, IntegralSetup Setup, RandomSource Random, (double[][] Effects, RandomSource Random)? Draw);
}
