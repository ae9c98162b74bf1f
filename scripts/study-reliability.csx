// Is a result that is called reliable right? Default fits of 2,000 generated problems with known answers.
// dotnet script scripts/study-reliability.csx -c release -- [SIZE [FOLDER [SEED]]]
#load "study.csx"
#load "reliability/problems.csx"
using System.Collections.Concurrent;

// Each seed has a million problems of its own. Those of seeds 0 to 3 were used to tune the sampler.
var study = new Study("reliability", Args);
var seeds = Enumerable.Range(0, study.Size < 0.05 ? 1 : study.Scaled(2000, 1)).Select(index => (study.Seed * 1_000_000) + index);
var verdicts = new List<Verdict>();
Parallel.ForEach(
    Partitioner.Create(seeds, EnumerablePartitionerOptions.NoBuffering),
    new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
    seed =>
    {
        var verdict = Problem.Of(seed).Judge();
        lock (verdicts)
        {
            verdicts.Add(verdict);
            study.Log("problems.tsv", verdict.ToString());
        }
    });

string[] Row(string name, IEnumerable<Verdict> some)
{
    string Count(Func<Verdict, bool> holds) => $"{some.Count(holds)}";
    return
    [
        name,
        Count(_ => true),
        Count(verdict => verdict.Reliable),
        Count(verdict => verdict.Reliable && !verdict.Right),
        Count(verdict => verdict.Outcome == "doubted"),
        Count(verdict => verdict.Outcome == "stopped"),
        Count(verdict => verdict.Outcome == "error"),
        $"{some.Select(verdict => verdict.Evaluations).Order().ElementAtOrDefault(some.Count() / 2):N0}",
    ];
}

string[] header = ["problems", "called reliable", "of those, wrong", "doubted", "stopped", "errors", "median evaluations"];
study.Table("By kind", ["kind", .. header], Problem.Kinds
    .Select(kind => Row(kind, verdicts.Where(verdict => verdict.Problem.Kind == kind)))
    .Append(Row("all", verdicts)));
study.Table("By dimension", ["dimensions", .. header], new[] { (From: 1, To: 3), (From: 4, To: 10), (From: 11, To: 25), (From: 26, To: 50) }
    .Select(range => Row($"{range.From} to {range.To}", verdicts.Where(verdict =>
        verdict.Problem.Law.Dimension >= range.From && verdict.Problem.Law.Dimension <= range.To))));
