using System.Runtime.ExceptionServices;

namespace Sbs.Shell;

/// <summary>
/// Runs loops on at most a given number of threads in all. Unlike Parallel.For, the limit holds across nested loops,
/// tasks are handed out one at a time, and the exception rethrown is that of the lowest index on any number of threads.
/// </summary>
internal sealed class Workers(int threads)
{
    private const int Spins = 500;

    private int idle = threads - 1;

    public void ForEach(int count, Action<int> action)
    {
        var loop = new Loop(this, count, action);
        loop.Work();
        loop.Finish();
    }

    private bool TryTakeIdle()
    {
        int free = Volatile.Read(ref idle);
        return free > 0 && Interlocked.CompareExchange(ref idle, free - 1, free) == free;
    }

    private sealed class Loop(Workers workers, int count, Action<int> action) : IThreadPoolWorkItem
    {
        private readonly object gate = new();
        private int next = -1;
        private int finished;
        private (int Index, ExceptionDispatchInfo Cause)? failure;
        private volatile bool failed;

        public void Execute()
        {
            Work();
            Interlocked.Increment(ref workers.idle);
        }

        public void Work()
        {
            for (int index = Interlocked.Increment(ref next); index < count; index = Interlocked.Increment(ref next))
            {
                if (index + 1 < count && workers.TryTakeIdle())
                {
                    ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
                }

                Run(index);
                if (Interlocked.Increment(ref finished) == count)
                {
                    lock (gate)
                    {
                        Monitor.Pulse(gate);
                    }
                }
            }
        }

        /// <summary>Waits for the tasks under way, and meanwhile lends this thread's place to the loops within them.</summary>
        public void Finish()
        {
            if (Volatile.Read(ref finished) < count)
            {
                Interlocked.Increment(ref workers.idle);

                // Most tasks end within microseconds, and a core that has gone to sleep can take a millisecond to wake.
                for (var spinner = default(SpinWait); spinner.Count < Spins && Volatile.Read(ref finished) < count;)
                {
                    spinner.SpinOnce(sleep1Threshold: -1);
                }

                lock (gate)
                {
                    while (Volatile.Read(ref finished) < count)
                    {
                        Monitor.Wait(gate);
                    }
                }

                Interlocked.Decrement(ref workers.idle);
            }

            failure?.Cause.Throw();
        }

        private void Run(int index)
        {
            try
            {
                if (!failed || IsBeforeFailure(index))
                {
                    action(index);
                }
            }
            catch (Exception exception)
            {
                lock (gate)
                {
                    failure = failure?.Index < index ? failure : (index, ExceptionDispatchInfo.Capture(exception));
                    failed = true;
                }
            }
        }

        private bool IsBeforeFailure(int index)
        {
            lock (gate)
            {
                return index < failure?.Index;
            }
        }
    }
}
