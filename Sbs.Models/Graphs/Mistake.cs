namespace Sbs.Models;

/// <summary>A mistake in a program. An operator cannot return a failure, so it is thrown from the line that made it.</summary>
internal static class Mistake
{
    public static SbsException Of(string message) => new(new InputError(message));

    /// <summary>Two sides that do not fit, with the name and the shape of each.</summary>
    public static SbsException InShapes(string action, Expr left, Expr right) =>
        Of($"The shapes do not fit in {action}: {left} is {left.Shape}, and {right} is {right.Shape}.");

    /// <summary>An argument of another shape than a function needs.</summary>
    public static SbsException InShape(string action, string needed, Expr given) =>
        Of($"{action} needs {needed}, and {given} is {given.Shape}.");
}
