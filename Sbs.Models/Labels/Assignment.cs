using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>The permutation of greatest total score, by the Hungarian method.</summary>
internal static class Assignment
{
    /// <summary>For each row of a square matrix, its column in the best permutation.</summary>
    public static int[] Best(ReadOnlySpan<double> scores, int size)
    {
        var columns = new int[size];
        Reduce(scores.ToArray(), size, columns);
        return columns;
    }

    /// <summary>
    /// Subtracts potentials from rows and columns until no score is positive and the best permutation's are all 0.
    /// Returns that permutation's total.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Reduce(Span<double> scores, int size, Span<int> columnOfRow)
    {
        // Column `size` is a dummy from which each new row's augmenting path begins.
        Span<double> ofRow = stackalloc double[size], ofColumn = stackalloc double[size + 1], slack = stackalloc double[size];
        Span<int> rowOfColumn = stackalloc int[size + 1], previous = stackalloc int[size];
        rowOfColumn.Fill(-1);
        for (int added = 0; added < size; added++)
        {
            int column = size, visited = 0;
            rowOfColumn[column] = added;
            slack.Fill(double.PositiveInfinity);
            while (rowOfColumn[column] >= 0)
            {
                int row = rowOfColumn[column];
                visited |= 1 << column;
                int next = -1;
                for (int other = 0; other < size; other++)
                {
                    if ((visited & (1 << other)) == 0)
                    {
                        double gap = ofRow[row] + ofColumn[other] - scores[(row * size) + other];
                        if (!(gap >= slack[other]))
                        {
                            (slack[other], previous[other]) = (gap, column);
                        }

                        next = next < 0 || slack[other] < slack[next] ? other : next;
                    }
                }

                double least = slack[next];
                for (int other = 0; other <= size; other++)
                {
                    if ((visited & (1 << other)) == 0)
                    {
                        slack[other] -= least;
                    }
                    else
                    {
                        ofRow[rowOfColumn[other]] -= least;
                        ofColumn[other] += least;
                    }
                }

                column = next;
            }

            for (; column != size; column = previous[column])
            {
                rowOfColumn[column] = rowOfColumn[previous[column]];
            }
        }

        double total = 0;
        for (int column = 0; column < size; column++)
        {
            columnOfRow[rowOfColumn[column]] = column;
            total += scores[(rowOfColumn[column] * size) + column];
            for (int row = 0; row < size; row++)
            {
                scores[(row * size) + column] -= ofRow[row] + ofColumn[column];
            }
        }

        return total;
    }
}
