// The speed of networks, through the command. SBS is the path of Sbs.Shell.dll, and DATA the folder of reference data.
// dotnet script scripts/benchmark/networks.csx -c release -- planted SBS [NODES [WITHIN]]    (a tenth of the nodes, and then all)
// dotnet script scripts/benchmark/networks.csx -c release -- release SBS DATA EARLIER        (EARLIER: that file of release 1.0.0)
// dotnet script scripts/benchmark/networks.csx -c release -- sweep DATA                      (needs python3-graph-tool)
#load "../sbs.csx"
using System.Globalization;
using System.Text.Json.Nodes;
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;

(string Output, double Seconds, double Bytes) Run(string program, params string[] arguments)
{
    var (clock, bytes) = (Stopwatch.StartNew(), 0L);
    using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true });
    var output = process.StandardOutput.ReadToEndAsync();
    while (!process.WaitForExit(100))
    {
        process.Refresh();
        bytes = process.HasExited ? bytes : Math.Max(bytes, process.PeakWorkingSet64);
    }

    return (output.Result, clock.Elapsed.TotalSeconds, bytes);
}

// Four equal groups and a mean degree of 20, of which so many ties lie within a node's group. Node i is in group i mod 4.
double Planted(int nodes, double within)
{
    var (random, folder) = (new Key(1).Open(), Directory.CreateTempSubdirectory("planted").FullName);
    string Edge(int from) =>
        $"{from},{(4 * random.Index(nodes / 4)) + ((from + (20 * random.Uniform() < within ? 0 : 1 + random.Index(3))) % 4)}";
    var (edges, results) = (Path.Combine(folder, "edges.csv"), Path.Combine(folder, "results"));
    File.WriteAllLines(edges, Enumerable.Range(0, 10 * nodes).Select(_ => Edge(random.Index(nodes))).Prepend("from,to"));
    var (output, seconds, bytes) = Run("dotnet", Args[1], "network", edges, "--groups", "4", "--seed", "1", "--json", "--out", results);
    int recovered = File.ReadLines(Path.Combine(results, "memberships.csv")).Skip(1).Select(line => line.Split(','))
        .GroupBy(cells => cells[1], cells => int.Parse(cells[0]) % 4)
        .Sum(group => group.CountBy(truth => truth).Max(count => count.Value));
    var fit = JsonNode.Parse(output)["models"][0];
    Console.WriteLine($"{nodes:N0} nodes: {seconds:F1} s, {bytes / 1e9:F2} GB, {100.0 * recovered / nodes:F2}% recovered, "
        + $"error {(double)fit["logEvidenceSe"]:F3}, {fit["generations"]} generations, reliable {fit["reliable"]}");
    Directory.Delete(folder, recursive: true);
    return seconds;
}

// The difference of two runs from the prior cancels the approximation. Each sweep also loads and stores its particle, and has a trial.
double Sweep(NetworkModel model)
{
    (double Seconds, int Sweeps) Measure(int steps) => Enumerable.Range(0, 4).Select(_ =>
    {
        double[] schedule = Enumerable.Range(1, steps).Select(step => (double)step / steps).ToArray();
        var options = new FitOptions { Seed = 1, Threads = 1, Replicates = 1, Particles = 32, Tau2 = 0, Schedule = schedule };
        var fit = Sampler.Fit(model with { Start = StartFrom.Prior }, options).OrThrow();
        return (fit.Elapsed.TotalSeconds, 32 * fit.Best.Diagnostics.Path.Sum(step => step.Moves));
    }).Min();
    var (longer, shorter) = (Measure(16), Measure(1));
    return (longer.Seconds - shorter.Seconds) / (longer.Sweeps - shorter.Sweeps);
}

const string GraphTool = """
    import sys, csv, time, numpy, graph_tool as gt
    from graph_tool.inference import BlockState
    graph = gt.Graph(directed=False)
    graph.add_edge_list(list(csv.reader(open(sys.argv[1])))[1:], hashed=True)
    state = BlockState(graph, b=numpy.random.randint(4, size=graph.num_vertices()), deg_corr=False)
    def seconds(sweeps):
        start = time.perf_counter()
        state.mcmc_sweep(niter=sweeps, d=0, allow_vacate=False)
        return (time.perf_counter() - start) / sweeps
    print(min(seconds(100) for _ in range(6)))
    """;

string Polblogs(string data) => Path.Combine(data, "networks", "polblogs", "edges.csv");
switch (Args.ToArray())
{
    case ["planted", _, .. var rest]:
        int size = int.Parse(rest.ElementAtOrDefault(0) ?? "100000");
        double inside = double.Parse(rest.ElementAtOrDefault(1) ?? "15", CultureInfo.InvariantCulture), tenth = Planted(size / 10, inside);
        Console.WriteLine($"Ten times the edges cost {Planted(size, inside) / tenth:F1} times the time (target ≤ 15).");
        return 0;
    case ["release", var sbs, var data, var earlier]:
        double Seconds(string program) => Run("dotnet", program, "network", Polblogs(data), "--groups", "2-4", "--seed", "1").Seconds;
        var (now, before) = (Seconds(sbs), Seconds(earlier));
        Console.WriteLine($"Polblogs, g = 2 to 4: {now:F2} s, and {before:F1} s in release 1.0.0: {before / now:F1} times (target ≥ 10).");
        return 0;
    case ["sweep", var data]:
        double ours = Sweep(new(NetworkFile.Read(Polblogs(data)).OrThrow()) { Groups = 4 });
        double theirs = double.Parse(Run("/usr/bin/python3", "-c", GraphTool, Polblogs(data)).Output, CultureInfo.InvariantCulture);
        Console.WriteLine(
            $"A sweep of polblogs, g = 4: {1e3 * ours:F3} ms, graph-tool {1e3 * theirs:F3} ms: {theirs / ours:F1} (target ≥ 1).");
        return 0;
    default:
        Console.Error.WriteLine("Give planted, release or sweep, with the paths that the top of this script names.");
        return 2;
}
