using static Sbs.Core.Failures;
using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>The parameters of a model side by side: free coordinates for the sampler, natural values for the user.</summary>
internal sealed class ParameterSpace
{
    /// <summary>Without a gradient a start is a dense matrix. With one, the limit is the memory that the draws take.</summary>
    private const int MostDimensions = 2000, MostWithGradient = 10_000;

    /// <summary>Beyond this a transformed coordinate is within 10⁻¹³ of its bound, or past 10¹³.</summary>
    private const double ExtremeCoordinate = 30;

    private readonly (Parameter Parameter, Range Free, Range Natural)[] parts;

    /// <summary>The parameter that each natural value belongs to, and the middle of its bounds if it has two.</summary>
    private readonly (Parameter Owner, double Middle)[] places;

    private ParameterSpace(IReadOnlyList<Parameter> parameters)
    {
        parts = new (Parameter, Range, Range)[parameters.Count];
        int free = 0;
        int natural = 0;
        foreach (var (index, parameter) in parameters.Index())
        {
            int freeLength = parameter.Constraint.FreeLength(parameter.Length);
            parts[index] = (parameter, free..(free + freeLength), natural..(natural + parameter.Length));
            free += freeLength;
            natural += parameter.Length;
        }

        Dimension = free;
        static double MiddleOf(Constraint bounds) =>
            bounds is Interval(var lower, var upper) && double.IsFinite(lower + upper) ? (lower + upper) / 2 : 0;
        places = [.. parameters.SelectMany(parameter => Enumerable.Repeat((parameter, MiddleOf(parameter.Constraint)), parameter.Length))];
        Schema = new(parameters.Select(parameter => parameter.Variable))
        {
            Declared = Array.ConvertAll(parts, part => (part.Parameter, part.Natural.Start.Value)),
        };
    }

    public Schema Schema { get; }

    /// <summary>The number of free coordinates.</summary>
    public int Dimension { get; }

    public static Fin<ParameterSpace> Of(IReadOnlyList<Parameter> parameters, bool hasGradient = false) => All(
        [
            Require(
                parameters.Sum(parameter => (long)parameter.Constraint.FreeLength(parameter.Length)) is >= 1 and var count
                    && count <= (hasGradient ? MostWithGradient : MostDimensions),
                $"A model needs between 1 and {Count(MostDimensions, "free number")}, "
                    + Invariant.Say($"or up to {MostWithGradient:N0} if it is a program or has a gradient.")),
            .. parameters
                .CountBy(parameter => parameter.Name)
                .Select(name => Require(name.Value == 1, $"Two parameters are named {Quote(name.Key)}.")),
            .. parameters.Select(parameter => Require(!string.IsNullOrWhiteSpace(parameter.Name), "A parameter has no name.")),
            .. parameters.Select(parameter => Require(parameter.Length >= 1, $"The length of {Quote(parameter.Name)} must be at least 1.")),
            .. parameters.Select(parameter => Require(
                parameter.Constraint is not Interval interval || interval.Lower < interval.Upper,
                $"The lower bound of {Quote(parameter.Name)} must be below its upper bound.")),
        ]).Map(_ => new ParameterSpace(parameters));

    /// <summary>The name of the value that a free coordinate stands for.</summary>
    public string NameOf(int coordinate)
    {
        var (parameter, free, natural) = parts.First(part => coordinate < part.Free.End.Value);
        return Schema.Names[natural.Start.Value + parameter.Constraint.PlaceOf(coordinate - free.Start.Value)];
    }

    /// <summary>The free coordinates of some of the parameters.</summary>
    public IEnumerable<int> CoordinatesOf(Func<Parameter, bool> isWanted) => parts
        .Where(part => isWanted(part.Parameter))
        .SelectMany(part => Enumerable.Range(part.Free.Start.Value, part.Free.End.Value - part.Free.Start.Value));

    /// <summary>The point that a natural value is mirrored about.</summary>
    public double Middle(int place) => places[place].Middle;

    public double Mirror(int place, double value) => (2 * Middle(place)) - value;

    public bool CanMirror(int place) =>
        places[place].Owner.Constraint is Interval(var lower, var upper) && double.IsFinite(lower) == double.IsFinite(upper);

    /// <summary>Whether two natural values range alike.</summary>
    public bool CanExchange(int place, int other) => (places[place].Owner, places[other].Owner) is var (one, another)
        && one.Constraint == another.Constraint
        && (one.Constraint is Interval || (one.Constraint is Simplex && one.Length == another.Length));

    public (Point Point, double LogJacobian) Constrain(Reals free)
    {
        var natural = new double[Schema.Names.Length];
        double logJacobian = Constrain(free.AsSpan(), natural);
        return (new(Schema, natural.AsImmutable()), logJacobian);
    }

    /// <summary>Writes the natural values, and returns the log Jacobian.</summary>
    public double Constrain(ReadOnlySpan<double> free, Span<double> natural)
    {
        double logJacobian = 0;
        foreach (var part in parts)
        {
            logJacobian += part.Parameter.Constraint.Constrain(free[part.Free], natural[part.Natural]);
        }

        return logJacobian;
    }

    /// <summary>Writes the gradient of a function plus the log Jacobian, from the function's gradient in the natural values.</summary>
    public void PullBack(ReadOnlySpan<double> natural, ReadOnlySpan<double> gradient, Span<double> free)
    {
        foreach (var part in parts)
        {
            part.Parameter.Constraint.PullBack(natural[part.Natural], gradient[part.Natural], free[part.Free]);
        }
    }

    /// <summary>A user's log density as one on the free coordinates.</summary>
    public double LogDensity(Func<Point, double> logDensity, Reals free)
    {
        var (point, logJacobian) = Constrain(free);
        double value = logJacobian > double.NegativeInfinity ? logDensity(point) + logJacobian : logJacobian;

        // Heavy-tailed proposals reach values such as 10⁻²⁰⁰, where correct code overflows. That is no fault of the model.
        return value < double.PositiveInfinity || !IsExtreme(free) ? value : double.NegativeInfinity;
    }

    public void AddGradient(Action<Point, Gradient> write, Reals free, double factor, Span<double> sum)
    {
        var (point, logJacobian) = Constrain(free);
        var gradient = new Gradient(Schema);
        if (logJacobian > double.NegativeInfinity)
        {
            write(point, gradient);
        }

        Span<double> pulled = stackalloc double[Dimension];
        PullBack(point.Values.AsSpan(), gradient.Values, pulled);
        Spans.AddScaled(sum, factor, pulled);
    }

    /// <summary>The free coordinates of natural values; not finite where those break a constraint.</summary>
    public double[] Free(double[] natural)
    {
        var free = new double[Dimension];
        foreach (var part in parts)
        {
            part.Parameter.Constraint.Free(natural.AsSpan(part.Natural), free.AsSpan(part.Free));
        }

        return free;
    }

    public Fin<Reals> FreeInside(double[] natural, string whose)
    {
        double[] free = Free(natural);
        int broken = Array.FindIndex(free, value => !double.IsFinite(value));
        return broken >= 0
            ? new InputError($"{whose} breaks the constraint on {Quote(NameOf(broken))}: {new Point(Schema, natural.AsImmutable())}.")
            : free.AsImmutable();
    }

    public double[] FreeScales(double[] natural, double[] scales)
    {
        var free = new double[Dimension];
        foreach (var part in parts)
        {
            part.Parameter.Constraint.FreeScales(natural.AsSpan(part.Natural), scales.AsSpan(part.Natural), free.AsSpan(part.Free));
        }

        return free;
    }

    /// <summary>Values given by parameter, in the order of the schema.</summary>
    public Fin<double[]> Flatten(IReadOnlyList<ParameterValue> values, string whose)
    {
        var natural = new double[Schema.Names.Length];
        foreach (var (parameter, _, range) in parts)
        {
            var matches = values.Where(value => value.Parameter.Name == parameter.Name).ToArray();
            if (matches is not [var given] || given.Values.Length != parameter.Length)
            {
                return new InputError($"{whose} must give {Quote(parameter.Name)} once, with {Count(parameter.Length, "value")}.");
            }

            given.Values.CopyTo(natural.AsSpan(range));
        }

        return natural;
    }

    public bool IsExtreme(Reals free) => Array.Exists(parts, part =>
        part.Parameter.Constraint is not Interval { Lower: double.NegativeInfinity, Upper: double.PositiveInfinity }
        && free[part.Free].Skip(part.Parameter.Constraint is Ordered(IsPositive: false) ? 1 : 0).Any(u => Math.Abs(u) > ExtremeCoordinate));
}
