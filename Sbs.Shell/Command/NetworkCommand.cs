using static Sbs.Shell.Flags;

namespace Sbs.Shell;

/// <summary><c>sbs network</c>.</summary>
internal static class NetworkCommand
{
    public static ModelCommand Of(ModelFlags shared)
    {
        var start = new StartFlag(NetworkModel.OfferedStarts);
        return new(
            Fit(shared, start),
            (parsed, flag) => ModelCommand.Fitting(Demos.KarateClub() with { Start = start.Read(parsed, flag) }),
            () => new("Block model: 20 nodes, 2 groups, 3 covariates, Normal(0, sd 1) priors", new NetworkSimulator().Trial));
    }

    private static JobCommand Fit(ModelFlags shared, StartFlag start)
    {
        var edges = new Operand("EDGES")
        {
            Description = "An edge list, an adjacency matrix, a GraphML, GML, Pajek or Matrix Market file, or - for standard input.",
        };
        var nodes = Text("--nodes", "FILE", "Every node: its id, then its covariates.");
        var pairs = Text("--pairs", "FILE", "Two ids, then the pair's covariates.");
        var covariates =
            Repeated("--covariates", "TERMS", "Columns of the pairs file, or same:COL, absdiff:COL or sum:COL of a node column.");
        var directed = Switch("--directed", "Ties have a direction.");
        var ties = Text(
            "--ties", "binary|positive|counts", "How to read weights: as 1 and 0 (the default), any above 0 as a tie, or as counts.");
        var relation = Text("--relation", "NAME", "Which of several relations in the file to read, or the column that holds the ties.");
        var command = new Command("network", "The block model with covariates, by default for 1 to 5 groups.") { edges }
            .With([shared.Groups, nodes, pairs, covariates, directed, ties, relation, shared.PriorSd, shared.PriorWeights, start.Flag])
            .With(shared.Reading.All);
        return new(command, (parsed, files) =>
            from coding in Fin<TieCoding>.Succ(ReadTies(parsed, ties))
            let reading = shared.Reading.Read(parsed, files)
            from nodeTable in ReadTable(parsed, files, nodes, (stream, name) => CovariateFile.Nodes(stream, name, reading))
            from pairTable in ReadTable(parsed, files, pairs, (stream, name) => CovariateFile.Pairs(stream, name, reading))
            let options = new NetworkOptions
            {
                Directed = parsed.GetValue(directed),
                Nodes = nodeTable,
                Pairs = pairTable,
                Ties = coding,
                Relation = parsed.Given(relation),
                Edition = files.Edition,
            }
            from network in files.Read("edges", parsed.GetValue(edges)!, (stream, name) => NetworkFile.Read(stream, name, options, reading))
            let usual = new NetworkModel(network)
            select ModelCommand.Fitting(usual with
            {
                Groups = shared.ReadGroups(parsed).IfNone(usual.Groups),
                Covariates = parsed.Names(covariates) ?? [],
                PriorSd = parsed.Number(shared.PriorSd),
                PriorWeights = parsed.Number(shared.PriorWeights).IfNone(usual.PriorWeights),
                Start = start.Read(parsed),
            }));
    }

    private static TieCoding ReadTies(ParseResult parsed, Flag flag) => parsed
        .Choice(flag, ("binary", TieCoding.Binary), ("positive", TieCoding.Positive), ("counts", TieCoding.Counts))
        .IfNone(TieCoding.Binary);

    private static Fin<Option<Table>> ReadTable(ParseResult parsed, InputFiles files, Flag flag, Func<Stream, string, Fin<Table>> read) =>
        parsed.GetValue(flag) is { } path ? files.Read(flag.Name.TrimStart('-'), path, read).Map(Option<Table>.Some) : Option<Table>.None;
}
