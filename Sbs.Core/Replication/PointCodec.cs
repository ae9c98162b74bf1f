namespace Sbs.Core;

/// <summary>Turns a point into numbers and back, bit for bit. The layouts are part of the stored format.</summary>
internal sealed record PointCodec<T>(Func<T, double[]> ToNumbers, Func<double[], T> FromNumbers)
{
    private const int HeaderWidth = 7, StepWidth = 7;

    /// <summary>The header, then the start's tail, the steps, the weights and the points.</summary>
    public UnitRecord Encode(Replicate<T> replicate) => new(
        [
            replicate.LogEvidence, replicate.PathIntegral, replicate.RelativeVariance,
            replicate.Particles, replicate.StartTail.Length, replicate.Path.Length, replicate.Points.Length,
            .. replicate.StartTail,
            .. replicate.Path.SelectMany(step => new[]
            {
                step.Rho, step.ConditionalEss, step.Ess, step.Resampled ? 1 : 0, step.Moves, step.Acceptance.IfNone(-1), step.Stuck ? 1 : 0,
            }),
            .. replicate.Weights,
            .. replicate.Points.SelectMany(ToNumbers),
        ],
        []);

    public Replicate<T> Decode(UnitRecord record)
    {
        double[] numbers = record.Numbers;
        int count = (int)numbers[6];
        int stepsAt = HeaderWidth + (int)numbers[4];
        int weightsAt = stepsAt + (StepWidth * (int)numbers[5]);
        int pointsAt = weightsAt + count;
        var path = numbers[stepsAt..weightsAt].Chunk(StepWidth).Select(step => new StepRecord
        {
            Rho = step[0],
            ConditionalEss = step[1],
            Ess = step[2],
            Resampled = step[3] == 1,
            Moves = (int)step[4],
            Acceptance = step[5] < 0 ? Option<double>.None : step[5],
            Stuck = step[6] == 1,
        });
        int width = count == 0 ? 1 : (numbers.Length - pointsAt) / count;
        return new(
            Particles: (int)numbers[3],
            Points: [.. numbers[pointsAt..].Chunk(width).Select(FromNumbers)],
            Weights: numbers[weightsAt..pointsAt].AsImmutable(),
            LogEvidence: numbers[0],
            PathIntegral: numbers[1],
            RelativeVariance: numbers[2],
            StartTail: numbers[HeaderWidth..stepsAt],
            Path: [.. path]);
    }
}
