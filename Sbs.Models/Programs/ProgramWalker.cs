namespace Sbs.Models;

/// <summary>Runs a program from the values of its parameters, which are given or drawn. It serves all but the sampler.</summary>
internal sealed class ProgramWalker
{
    private readonly CompiledProgram program;
    private readonly Lazy<Worker> likelihoods, parts, joint, inverses, draws;
    private readonly Lazy<Schema> simulated;
    private readonly int parameterCount;

    public ProgramWalker(CompiledProgram program)
    {
        (this.program, parameterCount) = (program, program.Latents.Sum(site => site.Value.Length));
        Expr[] values = Array.ConvertAll(program.Latents, site => site.Value);
        Lazy<Worker> FromValues(Func<IEnumerable<Expr>> results) => new(() => new(new(program.Data, [], values, [.. results()])));
        Expr Sum(IEnumerable<Expr> terms) => terms.Aggregate((Expr)0, (sum, term) => sum + term);
        likelihoods = FromValues(() => program.Observations.Select(site => site.LogLikelihoods()));
        Expr[] Both() =>
            [Sum(program.Latents.Select(site => site.LogPrior())), Sum(program.Observations.Select(site => site.LogLikelihood()))];
        (parts, joint) = (FromValues(Both), FromValues(() => [Sum(Both())]));
        inverses = FromValues(() => program.Latents.Select(site => site.Inverse));
        draws = new(() =>
        {
            Expr[] results = [.. program.Sites.SelectMany(site => LawOf(site).Arguments), .. program.Shown.Select(value => value.Value)];
            return new(new(new Dictionary<Expr, double[]>(), [], [.. program.Sites.Select(site => site.Value)], results));
        });
        Units = new(program.Observations.Select(site => site.Units));
        Observed = new(program.Observations.Select(site => site.Variable));
        simulated = new(() => new(program.Schema.Variables.Concat(Observed.Variables)));
    }

    /// <summary>The names of the observations, of which each has one log likelihood.</summary>
    public Schema Units { get; }

    /// <summary>The names of the observed values.</summary>
    public Schema Observed { get; }

    public Point LogLikelihoods(Point draw) => new(Units, Results(likelihoods.Value, draw).AsImmutable());

    /// <summary>The two parts of the log density of the natural values. They leave out the Jacobians.</summary>
    public (double LogPrior, double LogLikelihood) Parts(Point draw)
    {
        double[] both = Results(parts.Value, draw);
        return (both[0], both[1]);
    }

    /// <summary>A number that depends on the parameters, as a function of a draw.</summary>
    public Func<Point, double> Reader(Expr number)
    {
        var worker = new Worker(new(program.Data, [], Array.ConvertAll(program.Latents, site => site.Value), [number]));
        return draw => Results(worker, draw)[0];
    }

    /// <summary>The sum of the <see cref="Parts"/>, with its gradient if there is room for any.</summary>
    public double LogDensity(Point draw, Span<double> gradient)
    {
        using var lease = joint.Value.Machines.Rent();
        Run(lease.Item, joint.Value.Tape, draw);
        if (!gradient.IsEmpty)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(gradient.Length, parameterCount);
            lease.Item.Reverse(gradient);
        }

        return lease.Item.Value;
    }

    /// <summary>The inverse of <see cref="CompiledProgram.Show"/>.</summary>
    public Reals Free(Point draw) => program.Space.Free(Results(inverses.Value, draw)).AsImmutable();

    public Point Predict(Point draw, RandomSource random) => new(Observed, Walk(draw, random).Data.AsImmutable());

    public Point Simulate(RandomSource random)
    {
        var (shown, data) = Walk(null, random);
        return new(simulated.Value, [.. shown, .. data]);
    }

    private static Law LawOf(Site site) => site.Law ?? throw Mistake.Of(
        $"{Wording.Quote(site.Name)} is a log likelihood of your own, so the program cannot draw data for it.");

    private static ReadOnlySpan<double> ValuesOf(Site site, Point draw) =>
        draw.Schema.Variables.Any(variable => variable.Name == site.Name && variable.Length == site.Value.Length)
            ? draw.Vector(site.Name)
            : throw Mistake.Of(
                $"The draw has no {Wording.Quote(site.Name)} that is {site.Value.Shape}. Take it from a fit of this program.");

    private static double[] Draw(Site site, Law law, RandomSource random)
    {
        if (!law.IsProper)
        {
            throw Mistake.Of($"The prior of {Wording.Quote(site.Name)} is flat, so it cannot be drawn from. Give it a proper prior.");
        }

        // A sampler that rejects would never accept under a NaN.
        bool isDefined = !Array.Exists(law.Arguments, argument => argument.Values!.Contains(double.NaN));
        return (isDefined ? law.Draw(site.Value.Shape, random) : null) is { } values && Array.TrueForAll(values, double.IsFinite)
            ? (site is Latent { IsOrdered: true } ? [.. values.Order()] : values)
            : throw new SbsException(
                new SamplerError($"A draw of {Wording.Quote(site.Name)} from {law} is not finite. Narrow the priors."));
    }

    private double[] Results(Worker worker, Point draw)
    {
        using var lease = worker.Machines.Rent();
        var results = new double[worker.Tape.Results.Sum(slot => slot.Length)];
        Run(lease.Item, worker.Tape, draw);
        lease.Item.Read(worker.Tape.Results, results);
        return results;
    }

    /// <summary>A draw of this very program begins with its parameters. Any other is read by name.</summary>
    private void Run(Machine machine, Tape tape, Point draw)
    {
        machine.Load(draw.Schema == program.Schema ? tape.Varying : [], draw.Values.AsSpan());
        for (int site = 0; draw.Schema != program.Schema && site < program.Latents.Length; site++)
        {
            ValuesOf(program.Latents[site], draw).CopyTo(machine[tape.Varying[site]]);
        }

        machine.Run(Tape.VaryingStage);
    }

    /// <summary>Statement by statement: the tape runs as far as a law's arguments, and that statement's values are then written.</summary>
    private (double[] Shown, double[] Data) Walk(Point? given, RandomSource random)
    {
        var tape = draws.Value.Tape;
        using var lease = draws.Value.Machines.Rent();
        var (machine, done, result) = (lease.Item, tape.Firsts[Tape.VaryingStage], 0);
        List<double> data = [];
        foreach (var (site, slot) in program.Sites.Zip(tape.Varying))
        {
            Dictionary<Expr, Expr> known = [];
            foreach (var argument in site.Law!.Arguments)
            {
                machine.Run(done, done = Math.Max(done, tape.Ends[result]));
                known[argument] = Expr.Data(machine[tape.Results[result++]].ToArray(), argument.Shape);
            }

            bool isGiven = site is Latent && given is not null;
            double[] values = isGiven ? [.. ValuesOf(site, given!)] : Draw(site, site.Law.With(argument => known[argument]), random);
            values.CopyTo(machine[slot]);
            data.AddRange(site is Observation ? values : []);
        }

        var shown = new double[program.Schema.Names.Length];
        machine.Run(done, tape.Firsts[^1]);
        machine.Read(tape.Results.AsSpan(result), shown);
        return (shown, [.. data]);
    }

    private sealed record Worker(Tape Tape)
    {
        public Pool<Machine> Machines { get; } = new(() => new(Tape));
    }
}
