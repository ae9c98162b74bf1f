namespace Sbs.Models;

/// <summary>What chains on the posterior say of a start.</summary>
/// <param name="LogEvidence">The estimate from their states and the start's draws together.</param>
/// <param name="Cost">The draws from the start that are worth one from the posterior.</param>
/// <param name="LogAlphas">log α at their states.</param>
/// <param name="Boosts">How many times as often they visit each state as the posterior does; see <see cref="TailBoost"/>.</param>
internal sealed record Witness(double LogEvidence, double Cost, double[] LogAlphas, double[] Boosts)
{
    /// <summary>A weight should be drawn about this often before its share of the mass counts as seen.</summary>
    private const double Sightings = 100;

    /// <summary>One that is drawn less often than this may not be drawn at all.</summary>
    public const double Glimpses = 10;

    /// <summary>
    /// What a run may draw too seldom: this share of the posterior's mass, and this share of the time of chains that favour the tails.
    /// </summary>
    private const double NeglectedMass = 0.005, NeglectedTails = 0.15;

    /// <summary>Whether so many draws reach the heavy weights that the chains met. Fewer would give too small an error.</summary>
    public bool IsReachedBy(double draws) =>
        MassIsReachedBy(draws)
        && TailsBeyond(draws / Sightings) <= NeglectedTails
        && TailsBeyond(draws / Glimpses) <= NeglectedTails / Glimpses;

    /// <summary>The same for the mass alone, whatever its tails add to the variances.</summary>
    public bool MassIsReachedBy(double draws) => MassBeyond(draws / Sightings) <= NeglectedMass;

    /// <summary>Whether so many draws land at all in the mass that the start lacks, so that moves can spread from there.</summary>
    public bool MassIsGlimpsedBy(double draws) => MassBeyond(draws / Glimpses) <= NeglectedMass;

    /// <summary>The share of the posterior where a draw would weigh more than so many average ones.</summary>
    public double MassBeyond(double weight) => Share(index => LogAlphas[index] - LogEvidence > Math.Log(weight) ? 1 / Boosts[index] : 0);

    /// <summary>The share of the chains' time where a draw would add more to the variances than so many average ones.</summary>
    public double TailsBeyond(double weight) => Share(index => LogAlphas[index] - LogEvidence > Math.Log(weight / Boosts[index]) ? 1 : 0);

    private double Share(Func<int, double> partOf) => Enumerable.Range(0, LogAlphas.Length).Select(partOf).DefaultIfEmpty().Average();
}
