using System.Runtime.InteropServices;
using System.Text;
using Sbs.Shell;

// As a shell reports a signal: 128 plus its number.
const int InterruptedStatus = 130;
const int TerminatedStatus = 143;

using var stop = new CancellationTokenSource();
int signalStatus = 0;
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, context => Stop(context, InterruptedStatus));
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, context => Stop(context, TerminatedStatus));
if (OperatingSystem.IsWindows())
{
    Console.OutputEncoding = Encoding.UTF8;
}

// Results are UTF-8 whatever the locale says.
using var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false)) { AutoFlush = true };
using var errors = new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true };
int status = CommandLine.Run(args, new(output, errors, stop.Token));
return status != 0 && signalStatus != 0 ? signalStatus : status;

// Files are written whole or not at all, so if the work does not stop at once it is safe to leave without it.
void Stop(PosixSignalContext context, int exitStatus)
{
    context.Cancel = true;
    signalStatus = exitStatus;
    stop.Cancel();
    Task.Delay(TimeSpan.FromSeconds(2), CancellationToken.None).ContinueWith(_ => Environment.Exit(exitStatus), TaskScheduler.Default);
}
