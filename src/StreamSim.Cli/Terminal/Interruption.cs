using System.Runtime.InteropServices;

namespace StreamSim.Cli.Terminal;

/// <summary>
/// Turns the first Ctrl-C, SIGTERM or SIGHUP into a request to stop in good order. A second Ctrl-C or SIGTERM ends the process.
/// A second SIGHUP does not, because a terminal that closes sends one and its shell another.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption()
    {
        registrations =
        [
            Register(PosixSignal.SIGINT, ExitCodes.Interrupted),
            Register(PosixSignal.SIGTERM, ExitCodes.Terminated),
            Register(PosixSignal.SIGHUP, ExitCodes.HungUp),
        ];
        if (!Console.IsErrorRedirected)
        {
            Console.SetError(new ClosableTerminal(Console.Error));
        }

        if (!Console.IsOutputRedirected)
        {
            Console.SetOut(new ClosableTerminal(Console.Out));
        }
    }

    public CancellationToken Token => source.Token;

    public int ExitCode { get; private set; } = ExitCodes.Interrupted;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private PosixSignalRegistration Register(PosixSignal signal, int exitCode) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            (context.Cancel, ExitCode) = (!source.IsCancellationRequested || signal == PosixSignal.SIGHUP, exitCode);
            source.Cancel();
        });
}
