namespace Sbs.Properties;

/// <summary>Parts of the lines of a table.</summary>
internal static class TableLines
{
    public static Table Without(string[] lines, int row) => Toys.Csv(lines.Where((_, line) => line != row + 1));

    public static Table Part(string[] lines, Range rows) => Toys.Csv([lines[0], .. lines[1..][rows]]);

    /// <summary>Two estimates of one number agree by the rule of the references.</summary>
    public static void Agree(Estimate expected, Estimate estimate) => Near.Matches(expected.Value, estimate, expected.Se);
}
