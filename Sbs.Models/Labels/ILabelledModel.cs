namespace Sbs.Models;

/// <summary>A model with g exchangeable groups: what it must supply to be bridged from a start that covers all labellings.</summary>
/// <typeparam name="T">Its particle.</typeparam>
internal interface ILabelledModel<T>
{
    int Groups { get; }

    /// <summary>The number of features of one group. A component's log density is linear in them.</summary>
    int FeatureWidth { get; }

    /// <summary>Roughly the bytes of a particle that is kept, and those of its features if it does not hold them itself.</summary>
    (double Kept, double Working) BytesPerParticle { get; }

    /// <summary>The number of moments of one group.</summary>
    int MomentWidth { get; }

    /// <summary>Whether scores grow with the size of the component's group, rather than with that of the point's.</summary>
    bool ComponentsDifferInScale { get; }

    /// <summary>The default effort, which follows the cost of a sweep.</summary>
    Effort Effort { get; }

    PointCodec<T> Codec { get; }

    /// <summary>A component as wide as the prior, which bounds the weights wherever the fitted ones fall short.</summary>
    LabelComponent<T> Diffuse { get; }

    double LogJoint(T point);

    /// <summary>An update that keeps the posterior, or its time reversal. A fair coin between the two is reversible.</summary>
    T Sweep(T point, bool backwards, RandomSource random);

    /// <summary>The point whose group k is this one's group <c>source[k]</c>.</summary>
    T Permute(T point, int[] source);

    /// <summary>Writes the matrix times each group's features, one padded product after another.</summary>
    void Score(T point, PanelMatrix natural, Span<double> scores);

    /// <summary>
    /// The log permanent of one component's scores, which are overwritten. It is added to e^<paramref name="beside"/>, so it may be −∞ if
    /// it is negligible beside that.
    /// </summary>
    double LogPermanent(Span<double> scores, double beside) => Permanent.Log(scores, Groups, beside - Permanent.Negligible);

    /// <summary>
    /// Conditional expectations given part of the point, group by group and then those of no group. Averages of these
    /// are far less noisy than averages of the point, and are never exactly 0.
    /// </summary>
    double[] Moments(T point, RandomSource random);

    /// <summary>The component with these mean moments, a little widened.</summary>
    LabelComponent<T> Component(double[] moments, int draws);

    /// <summary>Coordinates of aligned moments in which distance tells draws apart.</summary>
    double[] Coordinates(double[] moments);

    /// <summary>Functions of a point that no relabelling changes, and that moves must decorrelate.</summary>
    double[] Invariants(T point);

    /// <summary>
    /// One scout's own search: points in each region of the posterior that it finds worth weighing. The usual width is 1.
    /// </summary>
    T[] Search(int scout, double width, Key key, CancellationToken cancellation);

    /// <summary>A start that fits these draws better than the symmetric mixture, if the model has one.</summary>
    Start<T> Sharpen(SymmetricMixture<T> fitted, T[] draws, Key key, Execution execution) => fitted;
}

/// <summary>A law that covers one labelling: log q = Σ_k natural[k]·features[k] + <see cref="LogRest"/>.</summary>
internal abstract class LabelComponent<T>(double[] natural)
{
    /// <summary>The natural parameters, group by group.</summary>
    public double[] Natural { get; } = natural;

    /// <summary>The part of the log density that no relabelling changes, with the normalising constant.</summary>
    public abstract double LogRest(T point);

    public abstract T Sample(RandomSource random);
}
