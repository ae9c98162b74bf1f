using static Sbs.Core.Failures;
using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>A program's graph as a density with a gradient, and with all that the sampler can learn from its form.</summary>
internal sealed class CompiledProgram
{
    private const int MostPriorsShown = 20;

    public CompiledProgram(ImmutableList<Site> sites, ImmutableList<(string Name, Expr Value)> reported)
    {
        (Sites, Latents, Observations) = (sites, [.. sites.OfType<Latent>()], [.. sites.OfType<Observation>()]);
        Shown = [.. Latents.Select(site => (site.Name, site.Value)), .. reported];
        string[] names = [.. sites.Select(site => site.Name), .. reported.Select(value => value.Name)];
        All(
        [
            Require(Latents.Length > 0, "The program has no parameter. Draw one from a Prior."),
            Require(!Array.Exists(names, string.IsNullOrWhiteSpace), "A statement or a reported value of the program has no name."),
            .. names.CountBy(name => name ?? "").Select(name => Require(name.Value == 1, $"The program names {Quote(name.Key)} twice.")),
        ]).OrThrow();
        Parameter[] declared = [.. Latents.SelectMany(site => site.Declared)];
        Space = ParameterSpace.Of(declared, hasGradient: true).OrThrow();
        Schema = new(Shown.Select(value => new Variable(value.Name, value.Value.Shape.Sizes)));
        Data = Observations.Where(site => site.Law is not null).ToDictionary(site => site.Value, site => site.Data);
        Leaves = [.. Latents.SelectMany(site => site.Leaves)];
        LogJoint = Latents.Select(site => site.LogPrior() + site.LogJacobian)
            .Concat(Observations.Select(site => site.LogLikelihood()))
            .Aggregate((sum, term) => sum + term);
        var tape = new Tape(Data, [], Leaves, [LogJoint]);
        var machines = new Pool<Machine>(() => new(tape));
        double At(Point point, Span<double> gradient)
        {
            using var lease = machines.Rent();
            lease.Item.Load(tape.Varying, point.Values.AsSpan());
            lease.Item.Run(Tape.VaryingStage);
            if (!gradient.IsEmpty)
            {
                lease.Item.Reverse(gradient);
            }

            return lease.Item.Value;
        }

        Density = new(declared, point => At(point, []))
        {
            Gradient = (point, gradient) => At(point, gradient.Values),
            Presentation = Present(),
            Effects = ProgramEffects.Of(this),
        };
    }

    public ImmutableList<Site> Sites { get; }

    public Latent[] Latents { get; }

    public Observation[] Observations { get; }

    /// <summary>What a fit holds: the parameters, and then the reported values.</summary>
    public (string Name, Expr Value)[] Shown { get; }

    /// <summary>The names of <see cref="Shown"/>.</summary>
    public Schema Schema { get; }

    /// <summary>What is sampled.</summary>
    public ParameterSpace Space { get; }

    /// <summary>The natural values of <see cref="Space"/>.</summary>
    public Expr[] Leaves { get; }

    /// <summary>The values of the observations, for statements that use them.</summary>
    public Dictionary<Expr, double[]> Data { get; }

    public Expr LogJoint { get; }

    /// <summary>The program as the sampler sees it.</summary>
    public DensityModel Density { get; }

    public string[] FlatPriors => [.. Latents.Where(site => !site.Prior.IsProper).Select(site => site.Name)];

    /// <summary>The priors whose scale is a choice of the user's. That of standardised effects is not.</summary>
    public Latent[] Scaled => [.. Latents.Except(Standardised.Among(this)).Where(site => site.Prior.Widened(1) is not null)];

    /// <summary>The draw of a fit that has these free coordinates.</summary>
    public Point Show(Reals free) => Density.Presentation!.Show(Space.Constrain(free).Point);

    private Presentation Present()
    {
        var tape = new Tape(Data, [], Leaves, Array.ConvertAll(Shown, value => value.Value));
        var machines = new Pool<Machine>(() => new(tape));
        Point Read(Point natural)
        {
            using var lease = machines.Rent();
            var values = new double[Schema.Names.Length];
            lease.Item.Load(tape.Varying, natural.Values.AsSpan());
            lease.Item.Run(Tape.VaryingStage);
            lease.Item.Read(tape.Results, values);
            return new(Schema, values.AsImmutable());
        }

        string[] priors =
            [.. Latents.Take(MostPriorsShown).Select(site => $"{site.Name} ~ {site.Law}{(site.IsOrdered ? ", sorted" : "")}.")];
        return new(
            $"A program of {Count(Space.Dimension, "parameter")} and {Count(Observations.Sum(site => site.Units.Length), "observation")}",
            Latents.Length > MostPriorsShown ? [.. priors, Invariant.Say($"And {Latents.Length - MostPriorsShown} more.")] : priors,
            FlatPriors is [] ? [] : [$"The prior of {List(FlatPriors)} is flat, so the evidence means nothing. Compare no models by it."],
            Schema,
            Leaves.SequenceEqual(Shown.Select(value => value.Value)) ? natural => new(Schema, natural.Values) : Read);
    }
}
