using StreamSim.Validation;
using StreamSim.Validation.Prediction;

if (args is [Loh1Command.Flag, .. var files])
{
    return Loh1Command.Run(files, Console.Out, Console.Error);
}

if (args is [PredictionChecks.Flag, var count])
{
    PredictionChecks.Survey(int.Parse(count), Console.Out);
    return 0;
}

// Prints the table of docs/validation.md. Arguments choose checks by a part of their names.
var failed = 0;
Console.WriteLine("| Case | Reference | Expected | Computed | Error |\n|---|---|---|---|---|");
foreach (
    var check in Catalogue.All.Where(check =>
        args.Length == 0 || args.Any(part => check.Name.Contains(part, StringComparison.Ordinal))
    )
)
{
    var outcome = Run(check);
    failed += outcome.Passes ? 0 : 1;
    Console.WriteLine(
        $"| {check.Name} | {check.LabelledReference} | {outcome.Expected} | {outcome.Computed} | {outcome.Error}{(outcome.Passes ? "" : " **fails**")} |"
    );
}

return failed == 0 ? 0 : 1;

static Outcome Run(Check check)
{
    try
    {
        return check.Run();
    }
    catch (NotFiniteNumberException fault)
    {
        return new Outcome("finite values", fault.Message, "", Passes: false);
    }
}
