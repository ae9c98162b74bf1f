using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sbs.Models;

/// <summary>The operations that move values, or reduce each row of them to one.</summary>
internal static class Indexing
{
    public static Operation Join { get; } = new Joining();

    public static Operation CumulativeSum { get; } = new Accumulation();

    /// <summary>One sum for each value of the result, over equal runs of the input.</summary>
    public static Operation RowSums { get; } = new Summing();

    /// <summary>The same for the log of the sum of exponentials.</summary>
    public static Operation RowLogSums { get; } = new LogSumming();

    /// <summary>A run of its input's values. A tape gives it the same memory, and no instruction.</summary>
    public sealed class View(int first) : LinearOperation("Slice")
    {
        public int First => first;

        public override IReadOnlyList<int> Settings => [first];

        public override void Forward(in Operands at) => at[0].Slice(first, at.Result.Length).CopyTo(at.Result);

        public override void Reverse(in Operands at) => Lanewise.Add(at.Slopes(0).Slice(first, at.Result.Length), 1, at.ResultSlopes);
    }

    /// <summary>The values at some places, which its maker has checked.</summary>
    public sealed class Pick(int[] places) : LinearOperation("Index")
    {
        public override IReadOnlyList<int> Settings => places;

        public override void Forward(in Operands at) => Spans.Gather(at[0], places, at.Result);

        /// <summary>
        /// Rows come sorted by group, and each addition to one place would wait for the last. So four parts go side by side.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Reverse(in Operands at)
        {
            ReadOnlySpan<double> incoming = at.ResultSlopes[..places.Length];
            ref double target = ref MemoryMarshal.GetReference(at.Slopes(0)), slope = ref MemoryMarshal.GetReference(incoming);
            ref int place = ref MemoryMarshal.GetArrayDataReference(places);
            nint part = places.Length / 4;
            for (nint first = 0; first < part; first++)
            {
                nint second = first + part, third = second + part, fourth = third + part;
                Unsafe.Add(ref target, Unsafe.Add(ref place, first)) += Unsafe.Add(ref slope, first);
                Unsafe.Add(ref target, Unsafe.Add(ref place, second)) += Unsafe.Add(ref slope, second);
                Unsafe.Add(ref target, Unsafe.Add(ref place, third)) += Unsafe.Add(ref slope, third);
                Unsafe.Add(ref target, Unsafe.Add(ref place, fourth)) += Unsafe.Add(ref slope, fourth);
            }

            for (int index = 4 * (int)part; index < places.Length; index++)
            {
                Unsafe.Add(ref target, places[index]) += incoming[index];
            }
        }
    }

    private sealed class Joining() : LinearOperation("Join")
    {
        public override void Forward(in Operands at)
        {
            var result = at.Result;
            for (int input = 0, next = 0; input < at.Count; input++)
            {
                foreach (double value in at[input])
                {
                    result[next++] = value;
                }
            }
        }

        public override void Reverse(in Operands at)
        {
            var incoming = at.ResultSlopes;
            for (int input = 0, first = 0; input < at.Count; first += at[input++].Length)
            {
                var slopes = at.Slopes(input);
                for (int index = 0; index < slopes.Length; index++)
                {
                    slopes[index] += incoming[first + index];
                }
            }
        }
    }

    private sealed class Accumulation() : LinearOperation("CumulativeSum")
    {
        public override void Forward(in Operands at)
        {
            var values = at[0];
            var result = at.Result;
            double sum = 0;
            for (int index = 0; index < result.Length; index++)
            {
                result[index] = sum += values[index];
            }
        }

        public override void Reverse(in Operands at)
        {
            Span<double> slopes = at.Slopes(0), incoming = at.ResultSlopes;
            double sum = 0;
            for (int index = slopes.Length - 1; index >= 0; index--)
            {
                slopes[index] += sum += incoming[index];
            }
        }
    }

    private sealed class Summing() : LinearOperation("Sum")
    {
        public override void Forward(in Operands at)
        {
            var result = at.Result;
            for (int row = 0, width = at[0].Length / result.Length; row < result.Length; row++)
            {
                result[row] = Lanewise.Sum(at[0].Slice(row * width, width));
            }
        }

        public override void Reverse(in Operands at)
        {
            var incoming = at.ResultSlopes;
            for (int row = 0, width = at[0].Length / incoming.Length; row < incoming.Length; row++)
            {
                Lanewise.Add(at.Slopes(0).Slice(row * width, width), 1, incoming.Slice(row, 1));
            }
        }
    }

    private sealed class LogSumming() : Operation("LogSumExp")
    {
        public override int ScratchLength(Expr node) => node.Inputs[0].Length;

        public override void Forward(in Operands at)
        {
            ReadOnlySpan<double> values = at[0];
            Span<double> result = at.Result, terms = at.Scratch[..values.Length];
            int width = values.Length / result.Length;
            for (int row = 0; row < result.Length; row++)
            {
                result[row] = Spans.Max(values.Slice(row * width, width));
            }

            bool isRegular = Shares(values, result, terms);
            for (int row = 0; row < result.Length; row++)
            {
                result[row] = isRegular
                    ? result[row] + Math.Log(Spans.Sum(terms.Slice(row * width, width)))
                    : Spans.LogSumExp(values.Slice(row * width, width));
            }
        }

        public override void Reverse(in Operands at)
        {
            Span<double> slopes = at.Slopes(0), incoming = at.ResultSlopes, shares = at.Scratch[..slopes.Length];
            Shares(at[0], at.Result, shares);
            for (int row = 0, width = slopes.Length / incoming.Length; row < incoming.Length; row++)
            {
                // A row that is impossible throughout has no shares, and nothing depends on it.
                for (int cell = row * width; incoming[row] != 0 && cell < (row + 1) * width; cell++)
                {
                    slopes[cell] += incoming[row] * shares[cell];
                }
            }
        }

        /// <summary>Writes e^(value − its row's level); false if any of those differences is NaN.</summary>
        private static bool Shares(ReadOnlySpan<double> values, ReadOnlySpan<double> levels, Span<double> shares)
        {
            for (int row = 0, cell = 0, width = values.Length / levels.Length; row < levels.Length; row++)
            {
                for (int end = cell + width; cell < end; cell++)
                {
                    shares[cell] = values[cell] - levels[row];
                }
            }

            bool isRegular = Lanewise.AreWithin(shares, double.NegativeInfinity, 1);
            Simd.Exp(shares);
            return isRegular;
        }
    }
}
