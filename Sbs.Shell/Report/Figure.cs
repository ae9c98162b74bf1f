namespace Sbs.Shell;

/// <summary>One or more panels under a caption.</summary>
/// <param name="Id">Its anchor in the page.</param>
/// <param name="Caption">Plain text.</param>
/// <param name="Panels">An <c>svg</c> element for each.</param>
internal sealed record Figure(string Id, string Caption, params string[] Panels)
{
    /// <summary>What to draw when there is too much: the items with the highest scores, in their own order.</summary>
    public static T[] Foremost<T>(T[] items, int most, Func<T, double> score) =>
    [
        .. items.Index()
            .OrderByDescending(entry => score(entry.Item))
            .Take(most)
            .OrderBy(entry => entry.Index)
            .Select(entry => entry.Item),
    ];
}
