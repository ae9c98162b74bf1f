namespace Sbs.Models;

/// <summary>The work that a fit will take, for a caller who has a clock.</summary>
/// <param name="Subject">What takes it, as the beginning of a sentence.</param>
/// <param name="Fewest">The evaluations of the density that a posterior near to normal takes.</param>
/// <param name="Most">Those of one with a funnel or a ridge.</param>
/// <param name="Evaluate">Does the work of one.</param>
/// <param name="Advice">What would shorten the fit, as a sentence.</param>
internal sealed record Forecast(string Subject, double Fewest, double Most, Action Evaluate, string Advice);
