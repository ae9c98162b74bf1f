using Spectre.Console;

namespace Sbs.Shell;

/// <summary>A bar on standard error that shows the present stage, and is cleared at the end.</summary>
internal static class ProgressBar
{
    public static T Show<T>(Func<Action<string, double>, T> work)
    {
        var bar = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn());
        return bar.Start(context =>
        {
            var task = context.AddTask("approximating", maxValue: 1);
            return work((stage, done) =>
            {
                task.Description = Markup.Escape(Caption(stage));

                // A task that reaches its maximum stops its clock, and more stages may follow.
                task.Value = Math.Min(done, 0.999);
            });
        });
    }

    private static string Caption(string stage) => stage.Split('-') switch
    {
        [['g', .. var groups], var step] => $"g = {groups}: {Caption(step)}",
        [_, var step] => Caption(step),
        ["approximation"] => "approximating",
        ["replicate"] => "bridging",
        ["dataset"] => "data sets",
        _ => "pilot runs",
    };
}
