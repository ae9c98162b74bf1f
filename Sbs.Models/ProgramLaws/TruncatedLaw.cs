using static Sbs.Models.Expr;

namespace Sbs.Models;

/// <summary>A law that is cut to a range and normalised again.</summary>
internal sealed class TruncatedLaw : Law
{
    /// <summary>After so many rounds of rejection, what is left is drawn by inverting the distribution function.</summary>
    private const int MostRejections = 20;

    private const double Huge = 1e300;

    private readonly Law whole;
    private readonly Expr lower, upper, logMass;

    public TruncatedLaw(Law whole, Expr lower, Expr upper)
    {
        (this.whole, this.lower, this.upper) = (whole, lower, upper);
        logMass = whole.IsProper ? whole.LogProbability(lower, upper) : 0;
        Shape = CommonShape(Kind, Unknown(whole.ToString(), whole.Shape), lower, upper);
        Support = whole.Support.Within(lower, upper);
        if (Ranged(this) is not null && logMass.Values?.All(double.IsFinite) == false)
        {
            throw Mistake.Of($"{whole} has no mass between {lower} and {upper}.");
        }
    }

    internal override Shape Shape { get; }

    internal override Support Support { get; }

    internal override string Kind => $"Truncated{whole.Kind}";

    internal override Expr[] Arguments => [.. whole.Arguments, lower, upper];

    internal override bool IsProper => whole.IsProper;

    internal override Expr LogInside(Expr values) => whole.LogInside(values) - logMass;

    internal override Law With(Func<Expr, Expr> replace) => new TruncatedLaw(whole.With(replace), replace(lower), replace(upper));

    internal override Law? Widened(double factor) => whole.Widened(factor)?.Truncated(lower, upper);

    internal override double[] Draw(Shape shape, RandomSource random)
    {
        Expr draws = Data(whole.Draw(shape, random), shape), inside = Support.Holds(draws);
        for (int round = 0; round <= MostRejections && inside.Values!.Contains(0); round++)
        {
            draws = Choose(inside, draws, Data(round < MostRejections ? whole.Draw(shape, random) : Inverted(shape, random), shape));
            inside = Support.Holds(draws);
        }

        return draws.Values!;
    }

    private protected override Expr LogTailInside(Expr x, bool above) =>
        (above ? whole.LogProbability(Support.IsDiscrete ? x + 1 : x, upper) : whole.LogProbability(lower, x)) - logMass;

    /// <summary>Doubles in order, as whole numbers. It is its own inverse.</summary>
    private static long Ordinal(long bits) => bits < 0 ? long.MinValue - bits : bits;

    /// <summary>Bisection over the bits of a double, which ends in 64 steps at any scale.</summary>
    private double[] Inverted(Shape shape, RandomSource random)
    {
        long[] Ends(Expr bound) => Array.ConvertAll(
            bound.Spread(shape).Values!, value => Ordinal(BitConverter.DoubleToInt64Bits(Math.Clamp(value, -Huge, Huge))));
        double Value(long ordinal) =>
            BitConverter.Int64BitsToDouble(Ordinal(ordinal)) is var value && Support.IsDiscrete ? Math.Floor(value) : value;
        long[] low = Ends(Support.Lower), high = Ends(Support.Upper);
        double[] wanted = Spans.Tabulate(shape.Length, _ => Math.Log(random.Uniform()));
        for (int step = 0; step < 64; step++)
        {
            long[] middle = Spans.Tabulate(low.Length, cell => (low[cell] >> 1) + (high[cell] >> 1));
            double[] reached = LogTail(Data(Array.ConvertAll(middle, Value), shape), above: false).Values!;
            for (int cell = 0; cell < low.Length; cell++)
            {
                (reached[cell] >= wanted[cell] ? high : low)[cell] = middle[cell];
            }
        }

        return Array.ConvertAll(high, Value);
    }
}
