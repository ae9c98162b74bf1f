using OxyPlot;

namespace Sbs.Shell;

/// <summary>The empirical distribution of each function's ranks, with the band that an exact method stays within.</summary>
internal static class RankFigures
{
    private const int MostPanels = 24, MostSteps = 250;

    public static IEnumerable<Figure> Of(CalibrationStudy study)
    {
        string selection = study.Results.Length > MostPanels
            ? $" These are the {MostPanels} of {Numerals.Count(study.Results.Length)} farthest from it."
            : "";
        string caption = "The distribution function of the ranks. An exact method stays within the grey band 95% of the time. "
            + $"A curve that starts above the diagonal and ends below it means intervals that are too narrow.{selection}";
        var panels = Figure.Foremost([.. study.Results], MostPanels, result => result.Distance)
            .Select((result, index) => Panel(result).ToSvg($"ranks-{index + 1}", Plots.Third, 290));
        return [new("ranks", caption, [.. panels])];
    }

    private static PlotModel Panel(CalibrationResult result)
    {
        string title = $"{Plots.Label(result.Name, 24)} (p-value {StudyOutline.PValue(result)})";
        var plot = Plots.Create(title, Plots.Scale("rank", 0, 1), Plots.Scale(null, 0, 1));
        var band = Plots.Area(null, OxyColors.Transparent, [new(0, result.Band), new(1, 1 + result.Band)]);
        band.Points2.AddRange([new(0, -result.Band), new(1, 1 - result.Band)]);
        band.Fill = Plots.Faint;
        plot.Series.Add(band);
        plot.Series.Add(Plots.Line(null, Plots.Ink, [new(0, 0), new(1, 1)], 0.5));

        int count = result.Ranks.Length, stride = 1 + ((count - 1) / MostSteps);
        DataPoint[] Step(int index, double rank) =>
            [new(rank, (double)index / count), new(rank, Math.Min(1, (double)(index + stride) / count))];
        var steps = result.Ranks.Index().Where(rank => rank.Index % stride == 0).SelectMany(rank => Step(rank.Index, rank.Item));
        var colour = result.Distance > result.Band ? Plots.Approximate : Plots.Exact;
        plot.Series.Add(Plots.Line(null, colour, [new(0, 0), .. steps, new(1, 1)], 1.5));
        return plot;
    }
}
