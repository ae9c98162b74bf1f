namespace Sbs.Models;

/// <summary>The settings that messages about networks name.</summary>
internal static class NetworkSettings
{
    public static Setting Nodes { get; } = new(nameof(NetworkOptions.Nodes));

    public static Setting Pairs { get; } = new(nameof(NetworkOptions.Pairs));

    public static Setting Relation { get; } = new(nameof(NetworkOptions.Relation));

    public static Setting Covariates { get; } = new(nameof(Covariates));

    public static string Directed { get; } = new Setting(nameof(NetworkOptions.Directed)).Is(true);

    public static string PositiveTies { get; } = new Setting(nameof(NetworkOptions.Ties)).Is(TieCoding.Positive);

    public static string CountTies { get; } = new Setting(nameof(NetworkOptions.Ties)).Is(TieCoding.Counts);
}
