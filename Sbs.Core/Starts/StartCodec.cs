namespace Sbs.Core;

/// <summary>Elliptical laws, warped laws and their mixtures as numbers. The layout is part of the stored format.</summary>
internal static class StartCodec
{
    /// <summary>
    /// For an elliptical law: its degrees of freedom, its dimension, the centre, and the factor's lower triangle. For a mixture: minus
    /// the number of components, and then each one's weight and law. For a warped law: 0, the warp, and the law of its image.
    /// </summary>
    public static double[] ToNumbers(RealStart start) => start switch
    {
        Elliptical { Affine: var shape } law =>
        [
            law.Freedom,
            shape.Dimension,
            .. shape.Centre,
            .. shape.Factor.Where((_, cell) => cell % shape.Dimension <= cell / shape.Dimension),
        ],
        RealMixture mixture =>
        [
            -mixture.Components.Length,
            .. mixture.Components.SelectMany((component, index) => ToNumbers(component).Prepend(mixture.Weights.Values[index])),
        ],
        WarpedLaw warped => [0, .. WarpCodec.ToNumbers(warped.Warp), .. ToNumbers(warped.Image)],
        _ => throw new ArgumentException("Only elliptical and warped laws and their mixtures can be stored.", nameof(start)),
    };

    public static RealStart FromNumbers(double[] numbers) => Read(new(numbers));

    private static RealStart Read(Queue<double> numbers)
    {
        double opening = numbers.Dequeue();
        if (opening < 0)
        {
            return new RealMixture(Spans.Tabulate((int)-opening, _ => (numbers.Dequeue(), Read(numbers))));
        }

        if (opening == 0)
        {
            return new WarpedLaw(WarpCodec.Read(numbers), (RealMixture)Read(numbers));
        }

        int size = (int)numbers.Dequeue();
        var shape = new AffineMap(
            Spans.Tabulate(size, _ => numbers.Dequeue()).AsImmutable(),
            Spans.Tabulate(size * size, cell => cell % size <= cell / size ? numbers.Dequeue() : 0).AsImmutable());
        return double.IsFinite(opening) ? new MultivariateT(shape, opening) : new Gaussian(shape);
    }
}
