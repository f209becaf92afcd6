namespace Vaiven.Cli.Shell;

/// <summary>A command with examples for its help.</summary>
internal sealed class VaivenCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;

    public VaivenCommand Runs(Func<Invocation, Task> run)
    {
        SetAction(async (parsed, cancellation) =>
        {
            await using var invocation = new Invocation(parsed, cancellation);
            await run(invocation);
            return invocation.ExitCode;
        });
        return this;
    }
}
