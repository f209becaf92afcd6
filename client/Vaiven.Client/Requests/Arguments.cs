namespace Vaiven.Client.Requests;

/// <summary>The values of one request, from the texts that a front end was given.</summary>
internal sealed class Arguments(Func<Parameter, IReadOnlyList<string>> texts)
{
    public T? Get<T>(Parameter<T> parameter) => texts(parameter) is [var text, ..] ? parameter.Read(text) : default;

    public IEnumerable<T> All<T>(Parameter<T> parameter) => texts(parameter).Select(parameter.Read);

    public bool Has(Parameter parameter) => texts(parameter).Count > 0;

    public bool Is(Parameter<bool?> flag) => Get(flag) == true;

    /// <summary>Refuses a bad value before any work is done.</summary>
    public Arguments Checked(IEnumerable<Parameter> parameters)
    {
        foreach (var parameter in parameters)
        {
            if (texts(parameter).Count > 1 && !parameter.Repeats)
                throw VaivenException.Invalid($"--{parameter.Name} is given more than once.");
            foreach (var text in texts(parameter))
                parameter.Check(text);
        }
        return this;
    }
}
