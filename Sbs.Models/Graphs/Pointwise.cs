namespace Sbs.Models;

/// <summary>A function of up to three numbers, applied value by value. Each input has the result's length, or one value.</summary>
/// <param name="name">Its name.</param>
/// <param name="value">The function. Arguments that it lacks are copies of its last.</param>
/// <param name="slopes">Its derivative in each input; an input beyond these has none.</param>
internal sealed class Pointwise(string name, Func<double, double, double, double> value, params Pointwise.Slope[] slopes) : Operation(name)
{
    /// <summary>A function of one number, with its derivative from that number and the value.</summary>
    public Pointwise(string name, Func<double, double> value, Func<double, double, double> slope)
        : this(name, (x, _, _) => value(x), (x, _, _, y) => slope(x, y))
    {
    }

    public delegate double Slope(double first, double second, double third, double value);

    /// <summary>Fills its last span by vector arithmetic, or declines because some value is out of its range.</summary>
    public delegate bool Pass(ReadOnlySpan<double> input, ReadOnlySpan<double> result, Span<double> filled);

    public Pass? AllValues { get; init; }

    public Pass? AllSlopes { get; init; }

    public Shortcut Code { get; init; }

    /// <summary>Whether a value costs so much that data with repeats are better reduced to their distinct values.</summary>
    public bool IsDear { get; init; }

    public override Shortcut Shortcut => Code;

    public override int ScratchLength(Expr node) => node.Length;

    public override void Forward(in Operands at)
    {
        var result = at.Result;
        if (result.Length > 1 && AllValues?.Invoke(at[0], result, result) == true)
        {
            return;
        }

        ReadOnlySpan<double> first = at[0], second = at[Math.Min(1, at.Count - 1)], third = at[at.Count - 1];
        for (int index = 0; index < result.Length; index++)
        {
            result[index] = value(At(first, index), At(second, index), At(third, index));
        }
    }

    public override void Reverse(in Operands at)
    {
        ReadOnlySpan<double> first = at[0], second = at[Math.Min(1, at.Count - 1)], third = at[at.Count - 1];
        Span<double> result = at.Result, incoming = at.ResultSlopes, own = at.Scratch[..result.Length];
        for (int input = 0; input < slopes.Length; input++)
        {
            if (at.Slopes(input).IsEmpty)
            {
                continue;
            }

            if (result.Length == 1 || AllSlopes?.Invoke(first, result, own) != true)
            {
                // A value that the final number does not depend on may have an infinite slope.
                for (int index = 0; index < own.Length; index++)
                {
                    own[index] =
                        incoming[index] == 0 ? 0 : slopes[input](At(first, index), At(second, index), At(third, index), result[index]);
                }
            }

            Lanewise.AddProducts(at.Slopes(input), incoming, own);
        }
    }

    private static double At(ReadOnlySpan<double> values, int index) => values[values.Length == 1 ? 0 : index];
}
