namespace Sbs.Models;

/// <summary>Reads from a program's graph which parameters are effects, and whether those are Gaussian given the others.</summary>
internal sealed class ProgramEffects
{
    /// <summary>Fewer values than this gain nothing by being integrated out.</summary>
    private const int FewestValues = 2;

    /// <summary>
    /// Where there are at most <see cref="FewEffects"/> Gaussian effects, up to <see cref="FewCoefficients"/> Gaussian coefficients are
    /// integrated out with them.
    /// </summary>
    private const int FewEffects = 40, FewCoefficients = 4;

    private readonly CompiledProgram program;
    private readonly List<Expr> order;

    private ProgramEffects(CompiledProgram program) => (this.program, order) = (program, Graph.InOrder(
        [program.LogJoint, .. program.Sites.SelectMany(site => (site.Law?.Arguments ?? []).Append(site.Value))]));

    /// <summary>Null if it has none, or if it is small and nothing says that they have one mode.</summary>
    public static KnownEffects? Of(CompiledProgram program) => new ProgramEffects(program).Choose();

    private KnownEffects? Choose()
    {
        var degrees = Graph.Degrees(order, program.Leaves);
        Latent[] vectors =
            [.. program.Latents.Where(site => site is { IsUnconstrained: true, Value.Length: >= FewestValues })
                .OrderBy(site => -site.Value.Length)];
        Latent[] grouped = [.. vectors.Where(site => site.Prior.Arguments.Any(one => degrees[one] > 0)).Union(Standardised.Among(program))];
        int Hubs(Latent[] effects) => program.Space.Dimension - effects.Sum(site => site.Value.Length);
        Latent[] Concave(Latent[] known, IEnumerable<Latent> more) =>
            more.Aggregate(known, (effects, site) => Judge([.. effects, site]).IsConcave ? [.. effects, site] : effects);

        // Coefficients stay among the hubs while there is room, since each is tied to all the effects.
        Latent[] chosen = Concave([], grouped.Take(OpeningSearch.MostHubs));
        chosen = Hubs(chosen) > OpeningSearch.MostHubs ? Concave(chosen, vectors.Except(grouped).Take(OpeningSearch.MostHubs)) : chosen;
        chosen = Hubs(chosen) > OpeningSearch.MostHubs || (chosen is [] && Hubs([]) > LargeRoute.MostForUsualSearch) ? grouped : chosen;

        // With few groups a coefficient's width follows their sd, and that funnel among the hubs costs more than a larger Hessian.
        Latent[] all = program.Latents.Except(chosen).Where(site => site.IsUnconstrained).Take(FewCoefficients)
            .Aggregate(chosen, (effects, site) => Judge([.. effects, site]).IsGaussian ? [.. effects, site] : effects);
        bool areFew = chosen is not [] && Hubs([]) - Hubs(chosen) <= FewEffects && Hubs(chosen) - Hubs(all) <= FewCoefficients;
        chosen = areFew && Hubs(all) > 0 ? all : chosen;
        return chosen is [] || Hubs(chosen) is 0 or > OpeningSearch.MostHubs ? null : Known([.. program.Latents.Intersect(chosen)]);
    }

    /// <summary>A sum of concave terms is concave, and so is a quadratic that has a posterior.</summary>
    private (bool IsConcave, bool IsGaussian) Judge(Latent[] effects)
    {
        var degrees = Graph.Degrees(order, Array.ConvertAll(effects, site => site.Value));
        bool isGaussian = degrees[program.LogJoint] <= 2;
        bool IsConcave(Site site) => site.Law?.IsConcave(degrees[site.Value], node => degrees[node]) ?? degrees[site.Value] <= 1;
        return (isGaussian || program.Sites.All(IsConcave), isGaussian);
    }

    private KnownEffects Known(Latent[] effects)
    {
        Latent[] others = [.. program.Latents.Except(effects)];
        Parameter[] hubs = [.. others.SelectMany(site => site.Declared)];
        var tape = new Tape(
            program.Data, [.. others.SelectMany(site => site.Leaves)], [.. effects.Select(site => site.Value)], [program.LogJoint]);
        var space = ParameterSpace.Of(hubs).OrThrow();
        var (isConcave, isGaussian) = Judge(effects);
        var split = Split.Around([.. program.Space.CoordinatesOf(hubs.Contains)], program.Space.Dimension);
        return new(split, () => new Workspace(tape, space), isConcave, isGaussian);
    }

    /// <summary>A Newton step asks for the slopes where it has just had the height, and one forward pass serves both.</summary>
    private sealed class Workspace(Tape tape, ParameterSpace hubSpace) : ConditionalDensity
    {
        private readonly Machine machine = new(tape);
        private readonly double[] natural = new double[hubSpace.Schema.Names.Length],
        last = new double[tape.Varying.Sum(slot => slot.Length)];
        private double logJacobian;
        private bool isCurrent;

        public override void Hold(ReadOnlySpan<double> hubs)
        {
            (logJacobian, isCurrent) = (hubSpace.Constrain(hubs, natural), false);
            machine.Load(tape.Held, natural);
            machine.Run(Tape.HeldStage);
        }

        public override double Height(ReadOnlySpan<double> effects)
        {
            if (!isCurrent || !effects.SequenceEqual(last))
            {
                effects.CopyTo(last);
                machine.Load(tape.Varying, effects);
                machine.Run(Tape.VaryingStage);
            }

            isCurrent = true;
            return logJacobian > double.NegativeInfinity ? machine.Value + logJacobian : logJacobian;
        }

        public override bool Slopes(ReadOnlySpan<double> effects, Span<double> slopes)
        {
            Height(effects);
            machine.Reverse(slopes);
            return double.IsFinite(Spans.Dot(slopes, slopes));
        }
    }
}
