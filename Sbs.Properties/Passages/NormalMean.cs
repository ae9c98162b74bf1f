namespace Sbs.Properties;

/// <summary>Observations N(θ, 1) of one mean θ ~ N(0, sd²): a model whose every bridge has a closed form.</summary>
internal sealed record NormalMean(double[] Values, double Sd)
{
    public double Variance => 1 / (Values.Length + (1 / (Sd * Sd)));

    public double Mean => Variance * Values.Sum();

    public double LogEvidence => LogJoint([Mean]) - LogPdf.Normal(Mean, Mean, Math.Sqrt(Variance));

    private Gaussian Law => Toys.Normal(Mean, Math.Sqrt(Variance));

    /// <summary>Wider than the posterior, so that the draws have uneven weights.</summary>
    private Plan<Reals> Plan => RealPlans.Direct(new(() => Toys.Bridge(Toys.Normal(Mean, 1.5 * Math.Sqrt(Variance)), LogJoint)), 1, 400)
        with
    { Thresholds = () => new() { Tau1 = 0.1, Tau2 = 0.11 } };

    public double LogJoint(Reals theta) => LogPdf.Normal(theta[0], 0, Sd) + Values.Sum(value => LogPdf.Normal(value, theta[0], 1));

    public NormalMean Without(int row) => this with { Values = [.. Values.Where((_, other) => other != row)] };

    public Posterior<Reals> Sample(int seed) => Sampling.Run([Plan], new(), new(seed), Execution.Sequential).OrThrow()[0];

    /// <summary>The passage to another such model, with only one of its short ways.</summary>
    public Passage<Reals> To(NormalMean other, string way) => new((journey, _) => journey.Run(other.Plan))
    {
        LogRatio = way == "ratio" ? theta => other.LogJoint(theta) - LogJoint(theta) : null,
        Transports = way == "transport" ? [_ => Guided(other)] : [],
        Path = way == "path" ? () => new(LogJoint, other.LogJoint, Kernels.Adaptive()) : null,
    };

    /// <summary>The guide is off by a third of an sd, as an approximation's would be.</summary>
    private Transport<Reals> Guided(NormalMean other)
    {
        double sd = Math.Sqrt(other.Variance);
        var transport = new AffineTransport(Law.Affine, Toys.Normal(other.Mean + (sd / 3), 1.1 * sd).Affine);
        return draws => Array.ConvertAll(
            draws, draw => (transport.Apply(draw), other.LogJoint(transport.Apply(draw)) + transport.LogJacobian - LogJoint(draw)));
    }
}
