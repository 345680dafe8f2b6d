using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using StreamSim.Cli.Terminal;
using StreamSim.Web;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class ServeCommand : Command
{
    private const int DefaultPort = 8470;
    private const int ShortestToken = 16;
    private const string TokenVariable = "STREAMSIM_TOKEN";

    private readonly Option<int?> port = Count(
        "--port",
        $"The port to listen on; 0 takes any that is free [default: {DefaultPort}]",
        0,
        IPEndPoint.MaxPort
    );
    private readonly Option<string> listen = new("--listen")
    {
        Description = $"The address to listen on. Any but loopback needs a token, from {TokenVariable} or made anew",
        HelpName = "ADDRESS",
        DefaultValueFactory = _ => "127.0.0.1",
    };

    private readonly Option<string[]> hosts = new("--allow-host")
    {
        Description = "Another name by which browsers may reach it; may be repeated",
        HelpName = "NAME",
    };

    public ServeCommand()
        : base("serve", "Show the whole store in a browser, live and read-only")
    {
        Array.ForEach<Option>([port, listen, hosts], Add);
        SetAction(ExecuteAsync);
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var (text, names) = (parsed.GetRequiredValue(listen), parsed.GetValue(hosts) ?? []);
        var address =
            text == "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(text, out var given) ? given
            : throw new UsageException($"--listen needs an IP address, such as 0.0.0.0, not \"{text}\"");

        // Another name means that something, such as a proxy, brings other machines' requests here.
        var token =
            Environment.GetEnvironmentVariable(TokenVariable) is { Length: > 0 } chosen ? chosen
            : IPAddress.IsLoopback(address) && names.Length == 0 ? null
            : RandomNumberGenerator.GetHexString(32, lowercase: true);
        if (token?.Length < ShortestToken)
        {
            throw new UsageException($"{TokenVariable} must have at least {ShortestToken} characters");
        }

        using var interruption = new Interruption();
        var store = parsed.OpenStore(isReadOnly: true);
        await using var dashboard = await Dashboard.StartAsync(
            store,
            new Access(new IPEndPoint(address, parsed.GetValue(port) ?? DefaultPort), names, token),
            Messages.Warning
        );
        Messages.Line($"Showing {Format.Printable(store.Root)}. Ctrl-C stops the dashboard; runs go on.");
        Console.WriteLine(dashboard.Link);
        await Task.WhenAny(Task.Delay(Timeout.Infinite, interruption.Token));
        return interruption.ExitCode;
    }
}
