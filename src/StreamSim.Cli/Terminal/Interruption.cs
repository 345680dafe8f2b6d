using System.Runtime.InteropServices;

namespace StreamSim.Cli.Terminal;

/// <summary>Turns the first Ctrl-C or SIGTERM into a request to stop in good order. A second one ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() =>
        registrations = [
            Register(PosixSignal.SIGINT, ExitCodes.Interrupted),
            Register(PosixSignal.SIGTERM, ExitCodes.Terminated),
        ];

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
            (context.Cancel, ExitCode) = (!source.IsCancellationRequested, exitCode);
            source.Cancel();
        });
}
