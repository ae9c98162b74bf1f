using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>How a node's values follow from its inputs, and how slopes go back to them. Neither pass allocates.</summary>
/// <param name="name">Shown in messages. With <see cref="Settings"/> it is part of a stored run's fingerprint.</param>
internal abstract class Operation(string name)
{
    /// <summary>The degree of anything that is no polynomial of degree 2 or less.</summary>
    public const int Nonlinear = 3;

    public string Name => name;

    public virtual IReadOnlyList<int> Settings => [];

    /// <summary>What stands for it on a tape when all its values are single numbers.</summary>
    public virtual Shortcut Shortcut => Shortcut.None;

    public virtual int ScratchLength(Expr node) => 0;

    /// <summary>The node as a tape runs it.</summary>
    public virtual (Operation Operation, Expr[] Inputs) Compiled(Expr node) => (this, node.Inputs);

    /// <summary>Its degree as a polynomial in some unknowns, given that of each input.</summary>
    public virtual int Degree(int[] inputs) => inputs.Max() == 0 ? 0 : Nonlinear;

    public abstract void Forward(in Operands at);

    /// <summary>Adds to the slopes of the inputs that want any. It may overwrite the slopes of its own result.</summary>
    public abstract void Reverse(in Operands at);
}

/// <summary>An operation that is linear in all its inputs together.</summary>
internal abstract class LinearOperation(string name) : Operation(name)
{
    public override int Degree(int[] inputs) => inputs.Max();
}

/// <summary>
/// Operations on single numbers, which a recursion has by the thousand. A call would cost several times their arithmetic.
/// </summary>
internal enum Shortcut
{
    None,
    Add,
    Subtract,
    Multiply,
    Divide,
    Square,
    Exp,
    Log,
}

/// <summary>Where the values of a node lie in a machine's memory. Their slopes lie at the same place in another array.</summary>
internal readonly record struct Slot(int Offset, int Length, bool WantsSlopes);

/// <summary>The memory that one operation works on.</summary>
internal readonly ref struct Operands(double[] values, double[] slopes, Slot[] inputs, Slot result, Span<double> scratch)
{
    /// <summary>At least as long as the operation asked for. What it holds at first is undefined.</summary>
    public Span<double> Scratch { get; } = scratch;

    public int Count => inputs.Length;

    public Span<double> Result => values.AsSpan(result.Offset, result.Length);

    /// <summary>The derivatives of the final number in this result.</summary>
    public Span<double> ResultSlopes => slopes.AsSpan(result.Offset, result.Length);

    public ReadOnlySpan<double> this[int input]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => values.AsSpan(inputs[input].Offset, inputs[input].Length);
    }

    /// <summary>Empty for an input that wants none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Slopes(int input) => inputs[input].WantsSlopes ? slopes.AsSpan(inputs[input].Offset, inputs[input].Length) : [];
}
