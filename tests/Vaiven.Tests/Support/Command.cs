using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Vaiven.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    internal JsonNode Json =>
        ExitCode == 0 ? JsonNode.Parse(Output)! : throw new InvalidOperationException($"Exit code {ExitCode}: {Errors}");
}

/// <summary>A real process, killed when the test is done with it.</summary>
internal sealed class Command : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _errors;

    public Command(string program, IEnumerable<string> arguments, string folder, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("VAIVEN_", StringComparison.Ordinal)).ToList())
            start.Environment.Remove(name);
        foreach (var (name, value) in variables)
            start.Environment[name] = value;
        _process = Process.Start(start)!;
        _errors = _process.StandardError.ReadToEndAsync();
    }

    public static string Vaiven { get; } = Path.Combine(AppContext.BaseDirectory, "vaiven");

    public StreamWriter Input => _process.StandardInput;

    public bool HasExited => _process.HasExited;

    public static Command Start(TempFolder folder, params string[] arguments) => new(Vaiven, arguments, folder.Path);

    public static async Task<Outcome> Run(TempFolder folder, params string[] arguments)
    {
        using var command = Start(folder, arguments);
        return await command.Finish();
    }

    public static async Task<JsonNode> Json(TempFolder folder, params string[] arguments) =>
        (await Run(folder, [.. arguments, "--format", "json"])).Json;

    public static async Task<Command> Serve(TempFolder folder)
    {
        var serve = Start(folder, "serve");
        Assert.StartsWith("ready", await serve.NextLine(), StringComparison.Ordinal);
        return serve;
    }

    public async Task<string> NextLine() =>
        await _process.StandardOutput.ReadLineAsync().WaitAsync(Eventually.Limit)
            ?? throw new InvalidOperationException($"The output ended: {await _errors}");

    public async Task<Outcome> Finish()
    {
        _process.StandardInput.Close();
        var output = await _process.StandardOutput.ReadToEndAsync().WaitAsync(Eventually.Limit);
        await _process.WaitForExitAsync().WaitAsync(Eventually.Limit);
        return new Outcome(_process.ExitCode, output, await _errors);
    }

    public async Task<Outcome> Terminate()
    {
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {_process.Id}"]);
        await signal.WaitForExitAsync();
        return await Finish();
    }

    /// <summary>SIGKILL.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
