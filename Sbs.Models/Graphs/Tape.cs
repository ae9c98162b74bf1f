namespace Sbs.Models;

/// <summary>One operation with the places that it reads and writes. The first two inputs are repeated for the shortcuts.</summary>
internal readonly record struct Instruction(Shortcut Shortcut, int Left, int Right, Slot Result, Operation Operation, Slot[] Inputs);

/// <summary>
/// A graph laid out for a <see cref="Machine"/>. Its instructions come in three stages: those that follow from data, those that also
/// need the held inputs, and those that need the varying ones. Only the last stage is run again when just those vary, and only it has
/// slopes.
/// </summary>
internal sealed class Tape
{
    public const int DataStage = 0, HeldStage = 1, VaryingStage = 2;

    /// <param name="data">Unknowns whose values are fixed.</param>
    /// <param name="held">Any nodes; what they were made of is left out.</param>
    /// <param name="varying">The same, for those whose slopes are wanted.</param>
    /// <param name="results">What is worked out, in this order.</param>
    public Tape(IReadOnlyDictionary<Expr, double[]> data, Expr[] held, Expr[] varying, Expr[] results)
    {
        var stages = held.Select(input => (input, HeldStage)).Concat(varying.Select(input => (input, VaryingStage))).ToDictionary();
        Dictionary<Expr, (Operation Operation, Expr[] Inputs)> compiled = [];
        Expr[] InputsOf(Expr node) => node is { Values: null, Operation: { } operation } && !stages.ContainsKey(node)
            ? (compiled[node] = operation.Compiled(node)).Inputs
            : [];
        var order = Graph.InOrder([.. held, .. varying, .. results], InputsOf);
        foreach (var node in order.Where(node => !stages.ContainsKey(node)))
        {
            stages[node] = compiled.TryGetValue(node, out var step) ? step.Inputs.Max(input => stages[input])
                : node.Values is not null || data.ContainsKey(node) ? DataStage
                : throw Mistake.Of($"The program uses {node}, which belongs to another program. Draw it in this one.");
        }

        Dictionary<Expr, Slot> slots = [];
        List<Instruction> instructions = [];
        Dictionary<Expr, int> ends = [];
        for (int stage = DataStage; stage <= VaryingStage; stage++)
        {
            (Firsts[stage], FirstSlope) = (instructions.Count, Size);
            foreach (var node in order)
            {
                if (stages[node] == stage)
                {
                    slots[node] = Lay(node, compiled.GetValueOrDefault(node), slots, instructions, stage == VaryingStage);
                }

                ends[node] = instructions.Count;
            }
        }

        (Instructions, Firsts[^1]) = ([.. instructions], instructions.Count);
        Constants = [.. order.Where(node => stages[node] == DataStage && !compiled.ContainsKey(node))
            .Select(node => (slots[node], node.Values ?? data[node]))];
        Slot[] SlotsOf(Expr[] nodes) => Array.ConvertAll(nodes, node => slots[node]);
        (Held, Varying, Results, Ends) = (SlotsOf(held), SlotsOf(varying), SlotsOf(results), Array.ConvertAll(results, node => ends[node]));
    }

    public Instruction[] Instructions { get; }

    /// <summary>The first instruction of each stage, and the end of the last.</summary>
    public int[] Firsts { get; } = new int[VaryingStage + 2];

    /// <summary>For each result, the instructions up to which it is worked out.</summary>
    public int[] Ends { get; }

    public (Slot Slot, double[] Values)[] Constants { get; }

    public Slot[] Held { get; }

    public Slot[] Varying { get; }

    public Slot[] Results { get; }

    /// <summary>The length of a machine's memory.</summary>
    public int Size { get; private set; }

    /// <summary>Where the memory of the last stage begins.</summary>
    public int FirstSlope { get; }

    public int ScratchLength { get; private set; }

    private Slot Lay(
        Expr node, (Operation? Operation, Expr[] Inputs) step, Dictionary<Expr, Slot> slots, List<Instruction> instructions, bool varies)
    {
        if (step.Operation is Indexing.View view)
        {
            return new(slots[step.Inputs[0]].Offset + view.First, node.Length, varies);
        }

        // A vector that straddles two cache lines loads at half speed.
        var slot = new Slot(node.Length < Simd.Width ? Size : Simd.Padded(Size), node.Length, varies);
        Size = checked(slot.Offset + slot.Length);
        if (step.Operation is { } operation)
        {
            Slot[] inputs = Array.ConvertAll(step.Inputs, input => slots[input]);
            var shortcut = node.Length == 1 ? operation.Shortcut : Shortcut.None;
            instructions.Add(new(shortcut, inputs[0].Offset, inputs[^1].Offset, slot, operation, inputs));
            ScratchLength = Math.Max(ScratchLength, operation.ScratchLength(node));
        }

        return slot;
    }
}
