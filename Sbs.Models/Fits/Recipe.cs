using System.Diagnostics.CodeAnalysis;
using static System.Diagnostics.CodeAnalysis.DynamicallyAccessedMemberTypes;

namespace Sbs.Models;

/// <summary>What one run lends to its recipe.</summary>
/// <param name="Settings">What the user asked for.</param>
/// <param name="Key">The source of all randomness.</param>
/// <param name="Execution">Threads and the store. Its work ends at the deadline.</param>
internal sealed record RunContext(Settings Settings, Key Key, Execution Execution)
{
    /// <summary>For a fit that updates another, the <see cref="EnlargedModel.Draws"/> of that one.</summary>
    public object[]? Earlier { get; init; }
}

/// <summary>A recipe, whatever its approximation and particles are.</summary>
internal interface IRecipe<TFit>
{
    /// <param name="execution">For the summary, which a deadline does not end.</param>
    Fin<TFit> Follow(Execution execution);
}

/// <summary>
/// The parts of a model whose data have been read: approximation → start and bridge → posterior → fit. A model with groups has a
/// variant for each number of them. Storage, shards, progress and the deadline are the same for all, and are here.
/// </summary>
/// <remarks>Compiling ahead of time needs the attribute wherever a type goes into a <see cref="Lazy{T}"/>.</remarks>
internal abstract class Recipe<[DynamicallyAccessedMembers(PublicParameterlessConstructor)] TApproximation, TParticle, TFit>(RunContext run)
    : IRecipe<TFit>
    where TFit : Fit
{
    protected RunContext Run => run;

    /// <summary>The numbers of groups; none for a model without groups.</summary>
    protected virtual IReadOnlyList<int> Groups => [];

    /// <summary>How an approximation is stored. A finished run opens from that, and fits nothing again.</summary>
    protected abstract Codec<TApproximation> Codec { get; }

    public Fin<TFit> Follow(Execution execution)
    {
        var variants = Spans.Tabulate(Math.Max(1, Groups.Count), Variant);
        var plans = Array.ConvertAll(variants, variant => variant.Plan);
        var continuations = run.Earlier?.Select((earlier, index) => Continue(index, earlier, variants[index].Approximation)).ToArray();
        return from sampled in continuations is null
                   ? Sampling.Run(plans, run.Settings, run.Key, run.Execution)
                   : Continuation<TParticle>.Sample(plans, continuations, run)
               from posteriors in execution.UnlessCancelled(sampled)
               let fit = Summary([.. posteriors.Select((posterior, index) => (variants[index].Approximation.Value, posterior))], execution)
               let partial = posteriors.Length < variants.Length || posteriors[^1].Diagnostics.Partial
               select partial ? CutShort(fit, [.. Groups.Skip(posteriors.Length)]) : fit;
    }

    protected abstract TApproximation Approximate(int variant);

    /// <summary>It must not ask for the approximation until a bridge is asked for.</summary>
    protected abstract Plan<TParticle> PlanFor(int variant, Lazy<TApproximation> approximation);

    /// <summary>The way from one of <see cref="RunContext.Earlier"/> to this posterior; null if only the plan serves.</summary>
    protected virtual Continuation<TParticle>? Continue(int variant, object earlier, Lazy<TApproximation> approximation) => null;

    /// <summary>After a deadline the results are those of the first variants.</summary>
    protected abstract TFit Summarise((TApproximation Approximation, Posterior<TParticle> Posterior)[] results, Execution execution);

    private static TFit CutShort(TFit fit, int[] untried)
    {
        var warnings = untried.Length == 0
            ? fit.Contents.Warnings
            : fit.Contents.Warnings.Add(Invariant.Say($"The deadline came before there was a result for g = {untried[0]} or more."));
        return fit with { Contents = fit.Contents with { Partial = true, Warnings = warnings } };
    }

    private TFit Summary((TApproximation, Posterior<TParticle>)[] results, Execution execution)
    {
        execution.Report("summarising", 0);
        return Summarise(results, execution);
    }

    private (Lazy<TApproximation> Approximation, Plan<TParticle> Plan) Variant(int index)
    {
        var (name, label) = Groups.Count == 0 ? ("model", null) : ($"g{Groups[index]}", $"g = {Groups[index]}");
        var approximation = new Lazy<TApproximation>(() => run.Execution.Recall(Shelf.Approximation(name), Codec, () =>
        {
            run.Execution.Report(label is null ? "approximating" : $"{label}: approximating", 0);
            return Approximate(index);
        }));
        return (approximation, PlanFor(index, approximation) with { Name = name, Label = label, Prepare = () => approximation.Value! });
    }
}
