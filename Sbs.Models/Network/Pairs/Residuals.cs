using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// The matrix of y − E[y] under some labels and parameters, known by its products with vectors. On the sparse path one costs no more
/// than the ties do. Its leading directions show the structure that the fit lacks.
/// </summary>
internal sealed class Residuals
{
    private readonly PairDesign design;
    private readonly byte[] labels;
    private readonly int groups;

    /// <summary>E[y]: by pattern and block on the sparse path, and by pair on the dense one.</summary>
    private readonly double[] means;

    /// <summary>On the sparse path, the distinct strata and groups of the nodes, and which of them each node has.</summary>
    private readonly (int Stratum, int Group)[] cells = [];
    private readonly int[] cellOf = [];

    public Residuals(PairDesign design, int groups, ReadOnlySpan<byte> labels, ReadOnlySpan<double> beta, ReadOnlySpan<double> alpha)
    {
        (this.design, this.groups, this.labels) = (design, groups, labels.ToArray());
        if (design.Strata is { } strata)
        {
            var linear = new double[strata.PatternCount];
            design.Linear(beta, linear);
            means = new double[linear.Length * alpha.Length];
            for (int cell = 0; cell < means.Length; cell++)
            {
                means[cell] = linear[cell / alpha.Length] + alpha[cell % alpha.Length];
            }

            (cells, cellOf) = Cells(strata);
        }
        else
        {
            means = new double[design.Size * design.Size];
            for (int node = 0; node < design.Size; node++)
            {
                var row = means.AsSpan(node * design.Size, design.Size);
                design.Grid.Linear(0, node, beta, row);
                for (int other = 0; other < row.Length; other++)
                {
                    row[other] += alpha[design.Block(labels[node], labels[other], groups)];
                }
            }
        }

        design.ToMeans(means);
    }

    /// <summary>For each node, Σ_j (its residuals · those of node j) × weights[j], over both sides.</summary>
    public double[] Gram(double[] weights)
    {
        double[] product = Multiply(0, Multiply(design.Sides - 1, weights));
        if (design.Directed)
        {
            Spans.AddScaled(product, 1, Multiply(1, Multiply(0, weights)));
        }

        return product;
    }

    /// <summary>The matrix times a vector on side 0, and its transpose on side 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Multiply(int side, double[] vector)
    {
        double[] product = design.Strata is { } strata ? ExpectedByStrata(strata, side, vector) : ExpectedByPair(side, vector);
        var ties = design.Ties[side];
        for (int node = 0; node < product.Length; node++)
        {
            ReadOnlySpan<int> others = ties.Others(node), values = ties.Values(node);
            double sum = -product[node];
            for (int index = 0; index < others.Length; index++)
            {
                sum += values[index] * vector[others[index]];
            }

            product[node] = sum;
        }

        return product;
    }

    /// <summary>Cuts some nodes in two: a few power iterations towards the leading axis of their residuals, then of 2-means.</summary>
    public bool[] Bisect(int[] members, RandomSource random, int iterations)
    {
        var weights = new double[design.Size];
        return Bisection.Sides(members.Length, random, iterations, ofMembers =>
        {
            for (int member = 0; member < members.Length; member++)
            {
                weights[members[member]] = ofMembers[member];
            }

            double[] all = Gram(weights);
            return Array.ConvertAll(members, node => all[node]);
        });
    }

    private ((int Stratum, int Group)[] Cells, int[] CellOf) Cells(NodeStrata strata)
    {
        List<(int Stratum, int Group)> found = [];
        int[] numbers = new int[strata.Count * groups], ofNode = new int[design.Size];
        for (int node = 0; node < ofNode.Length; node++)
        {
            ref int number = ref numbers[(strata.StratumOf[node] * groups) + labels[node]];
            if (number == 0)
            {
                found.Add((strata.StratumOf[node], labels[node]));
                number = found.Count;
            }

            ofNode[node] = number - 1;
        }

        return ([.. found], ofNode);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] ExpectedByStrata(NodeStrata strata, int side, double[] vector)
    {
        int blocks = design.Blocks(groups);
        double Mean(int pattern, int own, int other) => means[(pattern * blocks) + design.Block(side, own, other, groups)];
        double[] sums = new double[cells.Length], totals = new double[cells.Length], product = new double[vector.Length];
        for (int node = 0; node < vector.Length; node++)
        {
            sums[cellOf[node]] += vector[node];
        }

        var own = new double[cells.Length];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            var (stratum, group) = cells[cell];
            var patterns = strata.Row(side, stratum);
            own[cell] = Mean(patterns[stratum], group, group);
            for (int other = 0; other < cells.Length; other++)
            {
                totals[cell] += sums[other] == 0 ? 0 : sums[other] * Mean(patterns[cells[other].Stratum], group, cells[other].Group);
            }
        }

        for (int node = 0; node < vector.Length; node++)
        {
            product[node] = totals[cellOf[node]] - (own[cellOf[node]] * vector[node]);
            foreach (int other in design.Gaps[side].Others(node))
            {
                product[node] -= Mean(strata.Pattern(side, node, other), labels[node], labels[other]) * vector[other];
            }
        }

        return product;
    }

    private double[] ExpectedByPair(int side, double[] vector)
    {
        var product = new double[vector.Length];
        for (int node = 0; node < vector.Length; node++)
        {
            var row = means.AsSpan(node * vector.Length, vector.Length);
            if (side == 0)
            {
                product[node] = Spans.Dot(row, vector);
            }
            else
            {
                Spans.AddScaled(product, vector[node], row);
            }
        }

        return product;
    }
}
