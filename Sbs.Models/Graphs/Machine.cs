using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sbs.Models;

/// <summary>The memory in which one task runs a <see cref="Tape"/>, forwards for values and backwards for slopes.</summary>
internal sealed class Machine
{
    private readonly Tape tape;
    private readonly double[] values, slopes, scratch;

    public Machine(Tape tape)
    {
        (this.tape, values, slopes, scratch) = (tape, new double[tape.Size], new double[tape.Size], new double[tape.ScratchLength]);
        Array.ForEach(tape.Constants, constant => constant.Values.CopyTo(this[constant.Slot]));
        Run(Tape.DataStage);
    }

    public Span<double> this[Slot slot] => values.AsSpan(slot.Offset, slot.Length);

    /// <summary>The first result, which is a number.</summary>
    public double Value => values[tape.Results[0].Offset];

    /// <summary>Fills some inputs from their values side by side.</summary>
    public void Load(Slot[] inputs, ReadOnlySpan<double> source)
    {
        foreach (var input in inputs)
        {
            source[..input.Length].CopyTo(this[input]);
            source = source[input.Length..];
        }
    }

    /// <summary>Copies the values of some nodes side by side.</summary>
    public void Read(ReadOnlySpan<Slot> nodes, Span<double> target) => Copy(values, nodes, target);

    public void Run(int stage) => Run(tape.Firsts[stage], tape.Firsts[stage + 1]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int first, int end)
    {
        // The tape laid out every place, so none needs a check.
        ref double memory = ref MemoryMarshal.GetArrayDataReference(values);
        foreach (ref readonly var step in tape.Instructions.AsSpan(first..end))
        {
            double left = Unsafe.Add(ref memory, step.Left), right = Unsafe.Add(ref memory, step.Right);
            ref double result = ref Unsafe.Add(ref memory, step.Result.Offset);
            switch (step.Shortcut)
            {
                case Shortcut.Add: result = left + right; break;
                case Shortcut.Subtract: result = left - right; break;
                case Shortcut.Multiply or Shortcut.Square: result = left * right; break;
                case Shortcut.Divide: result = left / right; break;
                case Shortcut.Exp: result = Math.Exp(left); break;
                case Shortcut.Log: result = Math.Log(left); break;
                default: step.Operation.Forward(new(values, slopes, step.Inputs, step.Result, scratch)); break;
            }
        }
    }

    /// <summary>After a run, writes the derivatives of <see cref="Value"/> in the varying inputs, side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reverse(Span<double> gradient)
    {
        slopes.AsSpan(tape.FirstSlope).Clear();
        slopes[tape.Results[0].Offset] = 1;
        ref double memory = ref MemoryMarshal.GetArrayDataReference(values), sums = ref MemoryMarshal.GetArrayDataReference(slopes);
        var steps = tape.Instructions.AsSpan(tape.Firsts[Tape.VaryingStage]);
        for (int index = steps.Length - 1; index >= 0; index--)
        {
            // A shortcut also adds to inputs that want no slopes, where nobody reads them.
            ref readonly var step = ref steps[index];
            double slope = Unsafe.Add(ref sums, step.Result.Offset);
            double left = Unsafe.Add(ref memory, step.Left), right = Unsafe.Add(ref memory, step.Right);
            ref double ofLeft = ref Unsafe.Add(ref sums, step.Left), ofRight = ref Unsafe.Add(ref sums, step.Right);
            switch (step.Shortcut)
            {
                case Shortcut.None: step.Operation.Reverse(new(values, slopes, step.Inputs, step.Result, scratch)); break;
                case var _ when slope == 0: break;
                case Shortcut.Add: ofLeft += slope; ofRight += slope; break;
                case Shortcut.Subtract: ofLeft += slope; ofRight -= slope; break;
                case Shortcut.Multiply or Shortcut.Square: ofLeft += slope * right; ofRight += slope * left; break;
                case Shortcut.Divide: ofLeft += slope / right; ofRight -= slope / right * (left / right); break;
                case Shortcut.Exp: ofLeft += slope * Unsafe.Add(ref memory, step.Result.Offset); break;
                default: ofLeft += slope / left; break;
            }
        }

        Copy(slopes, tape.Varying, gradient);
    }

    private static void Copy(double[] memory, ReadOnlySpan<Slot> nodes, Span<double> target)
    {
        foreach (var node in nodes)
        {
            memory.AsSpan(node.Offset, node.Length).CopyTo(target);
            target = target[node.Length..];
        }
    }
}
