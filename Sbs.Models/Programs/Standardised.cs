namespace Sbs.Models;

/// <summary>Finds the effects of a non-centred model: vectors of unit scale that other parameters multiply.</summary>
internal static class Standardised
{
    public static Latent[] Among(CompiledProgram program)
    {
        var order = Graph.InOrder([program.LogJoint]);
        var degrees = Graph.Degrees(order, program.Leaves);
        System.Collections.Generic.HashSet<Expr> multiplied =
        [
            .. order.Where(node => node.Values is null && (node.Operation == Arithmetic.Multiply || node.Operation is Matrices.Product))
                .Where(product => Array.TrueForAll(product.Inputs, input => degrees[input] > 0))
                .SelectMany(product => product.Inputs.Select(Source)),
        ];
        return Array.FindAll(program.Latents, site =>
            site is { IsUnconstrained: true, Value.Length: > 1, Prior.Arguments: [.., var centre, var scale] }
            && centre.Is(0) && scale.Is(1) && multiplied.Contains(site.Value));
    }

    /// <summary>What a node's values were moved or summed up from.</summary>
    private static Expr Source(Expr node)
    {
        while (node.Operation is Indexing.View or Indexing.Pick || node.Operation == Indexing.CumulativeSum)
        {
            node = node.Inputs[0];
        }

        return node;
    }
}
