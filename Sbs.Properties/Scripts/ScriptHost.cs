using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Scripting;
using Microsoft.CodeAnalysis.Scripting;

namespace Sbs.Properties;

/// <summary>What a script sees of its command line.</summary>
public sealed record ScriptGlobals(IList<string> Args);

/// <summary>Runs scripts as dotnet-script does, on the same engine, with the built assemblies in place of the package.</summary>
internal static class ScriptHost
{
    private static readonly string[] Libraries = ["System", "netstandard", "Sbs", "LanguageExt", "MathNet", "OxyPlot"];

    private static readonly string[] Imports =
        ["System", "System.IO", "System.Collections.Generic", "System.Diagnostics", "System.Linq", "System.Text", "System.Threading.Tasks"];

    private static readonly ScriptOptions Options = ScriptOptions.Default
        .WithReferences(((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Libraries.Contains(Path.GetFileName(path).Split('.')[0]))
            .Select(path => MetadataReference.CreateFromFile(path)))
        .WithImports(Imports)
        .WithMetadataResolver(new PackageResolver())
        .WithOptimizationLevel(OptimizationLevel.Release);

    public static Task<object?> Run(string code, string path, params string[] arguments) =>
        CSharpScript.EvaluateAsync<object?>(code, Options.WithFilePath(path), new ScriptGlobals(arguments));

    /// <summary>Knows this very version of Sbs.Shell and no other package, so a stale version in a script fails.</summary>
    private sealed class PackageResolver : MetadataReferenceResolver
    {
        public override bool Equals(object? other) => other is PackageResolver;

        public override int GetHashCode() => 0;

        public override ImmutableArray<PortableExecutableReference> ResolveReference(
            string reference, string? baseFilePath, MetadataReferenceProperties properties)
        {
            var shell = typeof(Sampler).Assembly;
            return reference == $"nuget: Sbs.Shell, {shell.GetName().Version!.ToString(3)}"
                ? [MetadataReference.CreateFromFile(shell.Location)]
                : [];
        }
    }
}
