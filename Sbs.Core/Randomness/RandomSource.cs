using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sbs.Core;

/// <summary>The random numbers of one <see cref="Key"/> (xoshiro256++). Use it within one task, and do not keep it.</summary>
public sealed class RandomSource
{
    private ulong s0, s1, s2, s3;

    internal RandomSource(ulong s0, ulong s1, ulong s2, ulong s3) => (this.s0, this.s1, this.s2, this.s3) = (s0, s1, s2, s3);

    /// <summary>A uniform number strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>A uniform integer from 0 to <paramref name="count"/> − 1.</summary>
    public int Index(int count) =>
        count > 0 ? (int)Math.BigMul(NextBits(), (ulong)count, out _) : throw new ArgumentOutOfRangeException(nameof(count));

    /// <summary>A standard normal number.</summary>
    public double Normal() => Ziggurat.Draw(this);

    /// <summary>This stream as a <see cref="Random"/>, to draw from the distributions of Math.NET.</summary>
    public Random AsRandom() => new Adapter(this);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    private sealed class Adapter(RandomSource source) : Random(0)
    {
        public override int Next() => source.Index(int.MaxValue);

        public override int Next(int minValue, int maxValue) => (int)(minValue + (long)(Sample() * ((long)maxValue - minValue)));

        public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

        protected override double Sample() => source.Uniform();
    }
}
