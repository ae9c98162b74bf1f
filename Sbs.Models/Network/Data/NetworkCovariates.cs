using LanguageExt.Common;
using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>
/// Works out the terms of a network model: a column of the pairs table, or <c>same:</c>, <c>absdiff:</c> or <c>sum:</c> of a node column.
/// </summary>
internal static class NetworkCovariates
{
    private static readonly string[] Kinds = ["same", "absdiff", "sum"];

    public static Fin<ImmutableArray<PairCovariate>> Resolve(Network network, IReadOnlyList<string> terms)
    {
        Fin<PairCovariate>[] results = [.. terms.Select(term => Resolve(network, term.Trim(), terms))];
        ImmutableArray<PairCovariate> covariates = [.. results.Where(result => result.IsSucc).Select(result => (PairCovariate)result)];
        var repeated = covariates
            .CountBy(covariate => covariate.Name)
            .Where(name => name.Value > 1)
            .Select(name => $"The term {Quote(name.Key)} is given more than once. Give it once.");
        string[] problems = [.. results.Where(result => result.IsFail).Select(result => ((Error)result).Message).Distinct(), .. repeated];
        return problems.Length == 0 ? covariates : new InputError(string.Join('\n', problems));
    }

    /// <summary>The covariates of the pairs table that no term uses.</summary>
    public static IReadOnlyList<string> Unused(Network network, IReadOnlyList<string> terms) =>
        network.PairTable is { } pairs
            ?
            [
                .. PairColumns.Covariates(network, pairs)
                    .Except(terms.SelectMany(term => pairs.Find(term).ToOption()))
                    .Select(column => column.Name),
            ]
            : [];

    private static Fin<PairCovariate> Resolve(Network network, string term, IReadOnlyList<string> terms)
    {
        var (nodes, pairs) = (network.NodeTable, network.PairTable);
        if (pairs?.Find(term) is { IsSucc: true } found)
        {
            return PairColumns.Read(network, pairs, (Column)found);
        }

        if (term.Split(':', 2, StringSplitOptions.TrimEntries) is [var prefix, var name])
        {
            return (Array.Find(Kinds, kind => kind.Equals(prefix, StringComparison.OrdinalIgnoreCase)), nodes) switch
            {
                (null, _) => new InputError(
                    $"The term {Quote(term)} has an unknown prefix.{Suggestion(prefix, Kinds)} "
                    + "Use same:, absdiff: or sum: before a node column."),
                (_, null) => new InputError($"The term {Quote(term)} needs a table of nodes. Give one with {NetworkSettings.Nodes}."),
                var (known, table) => table.Find(name).Bind(column => OfNodes(known, table, column)),
            };
        }

        if (nodes?.Find(term).ToOption().Case is Column { Name: var ofNodes } trait)
        {
            string kind = trait.Cells.HasWords ? "same" : "absdiff";
            string remedy = NetworkSettings.Covariates.Is(terms.Select(other => other.Trim() == term ? $"{kind}:{ofNodes}" : other));
            return new InputError(
                $"{Quote(ofNodes)} is a column of {nodes.Source}, and a term describes a pair. "
                + $"Write same:{ofNodes}, absdiff:{ofNodes} or sum:{ofNodes}, as {remedy} does.");
        }

        return pairs is null
            ? new InputError(
                $"The term {Quote(term)} needs a table of pairs. "
                + $"Give one with {NetworkSettings.Pairs}, or write same:COL, absdiff:COL or sum:COL for a node column.")
            : (Error)pairs.Find(term);
    }

    private static Fin<PairCovariate> OfNodes(string kind, Table nodes, Column column)
    {
        if (kind == "same")
        {
            return nodes.Factor(column).Map(factor => PairCovariate.OfNodes(
                $"same:{column.Name}",
                [.. factor.Codes.Select(code => code < 0 ? double.NaN : code)],
                (left, right) => left == right ? 1 : 0) with
            {
                Reading = new(column.Name, "covariate", $"categories, {factor.Levels.Length} in all: whether two nodes share one"),
                Notes = [.. Factors.MergeNotes(nodes.Source, column)],
            });
        }

        Func<double, double, double> combine = kind == "sum" ? (left, right) => left + right : (left, right) => Math.Abs(left - right);
        return nodes.Numbers(column).Map(numbers => PairCovariate.OfNodes($"{kind}:{column.Name}", numbers.ToArray(), combine) with
        {
            Reading = new(column.Name, "covariate", $"numbers: the {(kind == "sum" ? "sum" : "absolute difference")} for two nodes"),
        });
    }
}
