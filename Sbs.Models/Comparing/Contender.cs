namespace Sbs.Models;

/// <summary>A result's leave-one-out score.</summary>
/// <param name="Elpd">With its Monte Carlo error.</param>
/// <param name="Reliable">As <see cref="LeaveOneOut.Reliable"/>.</param>
/// <param name="LogDensities">Of each row.</param>
/// <param name="Counts">How many times each occurred.</param>
internal sealed record ContenderLoo(Estimate Elpd, bool Reliable, double[] LogDensities, double[] Counts);

/// <summary>A result's evidence under one other prior.</summary>
internal sealed record ContenderPrior(string Prior, double Multiplier, Estimate LogEvidence, bool Reliable);

/// <summary>All that a comparison needs of a result, which may be a fit or what was saved of one.</summary>
/// <param name="Name">What the user calls it.</param>
/// <param name="Title">The model and its data.</param>
/// <param name="LogEvidence">Over all its numbers of groups.</param>
/// <param name="Reliable">As <see cref="Fit.Reliable"/>.</param>
/// <param name="Warnings">As <see cref="Fit.Warnings"/>.</param>
/// <param name="Data">Its responses; null if they cannot be had. They are read only if the digests leave a doubt.</param>
internal sealed record Contender(
    string Name, string Title, Estimate LogEvidence, bool Reliable, IReadOnlyList<string> Warnings, Lazy<Observed?> Data)
{
    /// <summary>As <see cref="Observed.Digest"/>; null for a model without known data, and in the results of release 1.0.0.</summary>
    public string? Digest { get; init; }

    public string[] Responses { get; init; } = [];

    public Option<bool> AreMeasurements { get; init; }

    public Option<long> Observations { get; init; }

    public bool HasEvidence { get; init; } = true;

    public ContenderLoo? Loo { get; init; }

    public ContenderPrior[] Sensitivity { get; init; } = [];

    public static Contender Of(string name, Fit fit)
    {
        var observed = fit.Observed is { AreKnown: true } known ? known : null;
        return new(name, fit.Title, fit.LogEvidence, fit.Reliable, fit.Warnings, new(observed))
        {
            Digest = observed?.Digest,
            Responses = observed?.Responses ?? [],
            AreMeasurements = observed is null ? Option<bool>.None : observed.AreMeasurements,
            HasEvidence = fit.HasProperPriors,
            Observations = fit.Observations,
            Loo = fit.Loo.Case is LeaveOneOut loo
                ? new(
                    loo.Elpd.OverSeeds,
                    loo.Reliable,
                    [.. loo.Rows.Select(row => row.LogDensity.Value)],
                    [.. loo.Rows.Select(row => row.Count)])
                : null,
            Sensitivity = [.. fit.Sensitivity.Select(one => new ContenderPrior(one.Prior, one.Multiplier, one.LogEvidence, one.Reliable))],
        };
    }

    /// <summary>The digest, worked out from the data if it was not saved.</summary>
    public string? KnownDigest() => Digest ?? Data.Value?.Digest;

    /// <summary>How the data of two results differ; null if they do not, or if that cannot be told.</summary>
    public string? DifferenceFrom(Contender other)
    {
        if (Digest is not null && Digest == other.Digest)
        {
            return null;
        }

        if ((Data.Value, other.Data.Value) is ({ } own, { } theirs))
        {
            return Observed.Difference((Name, own), (other.Name, theirs));
        }

        string[] Names(Contender one) => one.Data.Value?.Responses ?? one.Responses;
        bool differ = (KnownDigest()?.Split(':')[0], other.KnownDigest()?.Split(':')[0]) is ({ } first, { } second) && first != second;
        return (Observations.Case, other.Observations.Case) switch
        {
            _ when differ && !Names(this).SequenceEqual(Names(other)) =>
                $"{Name} explains {Wording.List(Names(this))}, and {other.Name} explains {Wording.List(Names(other))}.",
            (long one, long another) when one != another =>
                $"{Name} has {Wording.Count(one, "observation")} and {other.Name} has {Numerals.Count(another)}.",
            _ when differ => $"{Name} and {other.Name} have other values of {Wording.List(Names(this))}, or have them in another order.",
            _ => null,
        };
    }
}
