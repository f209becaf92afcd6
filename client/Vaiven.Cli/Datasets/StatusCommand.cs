using Vaiven.Cli.Shell;
using Vaiven.Client.Requests;

namespace Vaiven.Cli.Datasets;

internal static class StatusCommand
{
    public static Command Create() =>
        new VaivenCommand("status", "Show the silos with their grains, and what each dataset holds", "status", "status --format json")
            .Runs(Run);

    private static async Task Run(Invocation run)
    {
        run.Printer.HasNoPlaces();
        var status = run.HasStore ? await (await run.Connect()).StatusAsync(run.Cancellation) : new EngineStatus([], []);
        var answer = Answer.Of(status, status.Datasets) with { Notes = DatasetCommands.NotesOn(status.Datasets, run) };
        await run.Printer.Print(new View(answer, output => WriteTables(status, output)));
    }

    private static void WriteTables(EngineStatus status, TextWriter output)
    {
        new TextTable<SiloInfo>(status.Silos)
            .Text("Silo", silo => silo.Address)
            .Text("State", silo => silo.State)
            .Text("Grains", silo => string.Join(", ", silo.Grains.Select(kind => $"{kind.Value:N0} {kind.Key}")))
            .WriteTo(output);
        DatasetCommands.WriteTable(status.Datasets, output);
    }
}
