namespace Sbs.Models;

/// <summary>The operations that most of a program's time goes to. Each input has the result's length, or one value.</summary>
internal static class Arithmetic
{
    public static Operation Add { get; } = new Addition(1);

    public static Operation Subtract { get; } = new Addition(-1);

    public static Operation Multiply { get; } = new Multiplication();

    public static Operation Divide { get; } = new Division();

    public static Operation Square { get; } = new Squaring();

    /// <summary>The sum of the products of two inputs of one length.</summary>
    public static Operation Inner { get; } = new InnerProduct();

    /// <summary>log(eᵃ + eᵇ).</summary>
    public static Operation LogAddExp { get; } = new LogAddition();

    private sealed class Addition(int sign) : LinearOperation(sign > 0 ? "+" : "-")
    {
        public override Shortcut Shortcut => sign > 0 ? Shortcut.Add : Shortcut.Subtract;

        public override void Forward(in Operands at)
        {
            if (sign > 0)
            {
                Lanewise.Apply<LaneRules.Add>(at[0], at[1], at.Result);
            }
            else
            {
                Lanewise.Apply<LaneRules.Subtract>(at[0], at[1], at.Result);
            }
        }

        public override void Reverse(in Operands at)
        {
            Lanewise.Add(at.Slopes(0), 1, at.ResultSlopes);
            Lanewise.Add(at.Slopes(1), sign, at.ResultSlopes);
        }
    }

    private sealed class Multiplication() : Operation("*")
    {
        public override Shortcut Shortcut => Shortcut.Multiply;

        public override int Degree(int[] inputs) => inputs.Sum();

        public override void Forward(in Operands at) => Lanewise.Apply<LaneRules.Multiply>(at[0], at[1], at.Result);

        public override void Reverse(in Operands at)
        {
            Lanewise.AddProducts(at.Slopes(0), at.ResultSlopes, at[1]);
            Lanewise.AddProducts(at.Slopes(1), at.ResultSlopes, at[0]);
        }
    }

    private sealed class Division() : Operation("/")
    {
        public override Shortcut Shortcut => Shortcut.Divide;

        public override int Degree(int[] inputs) => inputs[1] == 0 ? inputs[0] : Nonlinear;

        public override void Forward(in Operands at) => Lanewise.Apply<LaneRules.Divide>(at[0], at[1], at.Result);

        public override void Reverse(in Operands at)
        {
            var slopes = at.ResultSlopes;
            Lanewise.Apply<LaneRules.Divide>(slopes, at[1], slopes);
            Lanewise.Add(at.Slopes(0), 1, slopes);
            if (!at.Slopes(1).IsEmpty)
            {
                Lanewise.Apply<LaneRules.Multiply>(slopes, at.Result, slopes);
                Lanewise.Add(at.Slopes(1), -1, slopes);
            }
        }
    }

    private sealed class Squaring() : Operation("Square")
    {
        public override Shortcut Shortcut => Shortcut.Square;

        public override int Degree(int[] inputs) => 2 * inputs[0];

        public override void Forward(in Operands at) => Lanewise.Apply<LaneRules.Multiply>(at[0], at[0], at.Result);

        public override void Reverse(in Operands at)
        {
            Lanewise.Apply<LaneRules.Multiply>(at.ResultSlopes, at[0], at.ResultSlopes);
            Lanewise.Add(at.Slopes(0), 2, at.ResultSlopes);
        }
    }

    private sealed class InnerProduct() : Operation("Dot")
    {
        public override int Degree(int[] inputs) => inputs.Sum();

        public override void Forward(in Operands at) => at.Result[0] = Spans.Dot(at[0], at[1]);

        public override void Reverse(in Operands at)
        {
            bool isSquare = at[0] == at[1];
            Lanewise.Add(at.Slopes(0), (isSquare ? 2 : 1) * at.ResultSlopes[0], at[1]);
            Lanewise.Add(isSquare ? [] : at.Slopes(1), at.ResultSlopes[0], at[0]);
        }
    }

    private sealed class LogAddition() : Operation("LogSumExp")
    {
        private const double Huge = 1e300;

        public override int ScratchLength(Expr node) => node.Length;

        public override void Forward(in Operands at)
        {
            ReadOnlySpan<double> left = at[0], right = at[1];
            var result = at.Result;
            Lanewise.Apply<LaneRules.LogAddExp>(left, right, result);
            if (Lanewise.AreWithin(left, double.NegativeInfinity, Huge) && Lanewise.AreWithin(right, double.NegativeInfinity, Huge)
                && Lanewise.AreWithin(result, -Huge, Huge))
            {
                return;
            }

            for (int index = 0; index < result.Length; index++)
            {
                result[index] = Spans.LogSumExp([left[index % left.Length], right[index % right.Length]]);
            }
        }

        public override void Reverse(in Operands at)
        {
            var shares = at.Scratch[..at.Result.Length];
            for (int input = 0; input < 2; input++)
            {
                if (!at.Slopes(input).IsEmpty)
                {
                    Lanewise.Apply<LaneRules.ExpOfDifference>(at[input], at.Result, shares);
                    Lanewise.AddProducts(at.Slopes(input), at.ResultSlopes, shares);
                }
            }
        }
    }
}
