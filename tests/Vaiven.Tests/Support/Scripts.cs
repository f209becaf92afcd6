namespace Vaiven.Tests.Support;

/// <summary>The operator's scripts in <c>ops/</c>.</summary>
internal static class Scripts
{
    public static string Path(string name) => System.IO.Path.Combine(RealData.Repository, "ops", name);

    public static async Task<Outcome> Run(TempFolder folder, string[] command, params (string, string)[] variables)
    {
        if (command[0] == "make-certificates")
            Installed.Require("openssl");
        using var script = new RunningProcess(Path(command[0]), command[1..], folder.Path, variables);
        var outcome = await script.Finish();
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        return outcome;
    }
}
