namespace Vaiven.Contracts;

/// <summary>Why a request failed.</summary>
public enum FailureKind
{
    /// <summary>The request itself is wrong, such as a bad name or options that exclude each other.</summary>
    InvalidRequest = 0,

    /// <summary>The dataset does not exist.</summary>
    NotFound = 1,

    /// <summary>The request contradicts what is stored.</summary>
    Conflict = 2,

    /// <summary>A file cannot be read as the kind it was given as.</summary>
    BadInput = 3,

    /// <summary>The store could not be read or written.</summary>
    Storage = 4,

    /// <summary>The engine, or a part of it, did not answer.</summary>
    Unavailable = 5,

    /// <summary>The input is past a stated limit, such as the length of a line.</summary>
    TooLarge = 6,
}

/// <summary>A failure whose message is written for the user: what happened, where, and what to do.</summary>
[GenerateSerializer, Alias("VaivenException")]
public sealed class VaivenException : Exception
{
    /// <summary>Creates a failure of the given kind.</summary>
    public VaivenException(FailureKind kind, string message, Exception? cause = null)
        : base(message, cause) => Kind = kind;

    /// <summary>Why the request failed.</summary>
    [Id(0)]
    public FailureKind Kind { get; private set; }

    internal static VaivenException Invalid(string message) => new(FailureKind.InvalidRequest, message);

    internal static VaivenException TooLarge(string message) => new(FailureKind.TooLarge, message);

    internal static VaivenException BadInput(string message, Exception? cause = null) => new(FailureKind.BadInput, message, cause);
}
