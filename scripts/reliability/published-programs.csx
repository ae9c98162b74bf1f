// Ten published models as programs, with their data and reference values from the folder of reference data.
#load "known-answers.csx"
using System.Globalization;
using System.Text.Json.Nodes;
using Sbs.Models;
using static Sbs.Models.Expr;

static class PublishedPrograms
{
    public static readonly string[] Names =
    [
        "eight-schools", "kidiq", "kilpisjarvi", "autoregression", "garch", "mixture", "gaussian-process", "radon", "epil", "sleepstudy",
    ];

    public static ProgramModel EightSchools(double[] y, double[] sigma) =>
        from mu in Prior.Normal("mu", 0, 5)
        from tau in Prior.HalfCauchy("tau", 5)
        from theta in Prior.Normal("theta", mu, tau, length: y.Length)
        from seen in Observe.Normal("y", y, theta, sigma)
        select seen;

    public static ProgramModel KidIq(double[] score, double[] momIq) =>
        from beta in Prior.Flat("beta", length: 2)
        from sigma in Prior.HalfCauchy("sigma", 2.5)
        from seen in Observe.Normal("score", score, beta[0] + (beta[1] * momIq), sigma)
        select seen;

    public static ProgramModel Kilpisjarvi(double[] x, double[] y, Func<string, double> given) =>
        from alpha in Prior.Normal("alpha", given("pmualpha"), given("psalpha"))
        from beta in Prior.Normal("beta", given("pmubeta"), given("psbeta"))
        from sigma in Prior.Flat("sigma", lower: 0)
        from seen in Observe.Normal("y", y, alpha + (beta * x), sigma)
        select seen;

    public static ProgramModel Autoregression(double[] y, int order) =>
        from alpha in Prior.Normal("alpha", 0, 10)
        from beta in Prior.Normal("beta", 0, 10, length: order)
        from sigma in Prior.HalfCauchy("sigma", 2.5)
        let lags = Transpose(Stack([.. Enumerable.Range(1, order).Select(lag => y[(order - lag)..^lag])]))
        from seen in Observe.Normal("y", y[order..], alpha + Dot(lags, beta), sigma)
        select seen;

    public static ProgramModel Garch(double[] y, double firstSd) =>
        from mu in Prior.Flat("mu")
        from alpha0 in Prior.Flat("alpha0", lower: 0)
        from alpha1 in Prior.Flat("alpha1", lower: 0, upper: 1)
        from beta1 in Prior.Flat("beta1", lower: 0, upper: 1 - alpha1)
        let shock = alpha0 + (alpha1 * Square(y - mu))
        let variance = Scan(firstSd * firstSd, y.Length, (last, t) => shock[t - 1] + (beta1 * last))
        from seen in Observe.Normal("y", y, mu, Sqrt(variance))
        select seen;

    public static ProgramModel Mixture(double[] y) =>
        from mu in Prior.Ordered("mu", Law.Normal(0, 2), length: 2)
        from sigma in Prior.HalfNormal("sigma", 2, length: 2)
        from theta in Prior.From("theta", Law.Beta(5, 5))
        from seen in Observe.From("y", y, Law.Mixture((theta, Law.Normal(mu[0], sigma[0])), (1 - theta, Law.Normal(mu[1], sigma[1]))))
        select seen;

    public static ProgramModel GaussianProcess(double[] x, double[] counts) =>
        from rho in Prior.From("rho", Law.Gamma(25, 4))
        from alpha in Prior.HalfNormal("alpha", 2)
        from z in Prior.Normal("z", 0, 1, length: x.Length)
        let gaps = Stack([.. x.Select(one => one - (Expr)x)])
        let covariance = (Square(alpha) * Exp(-0.5 * Square(gaps) / Square(rho))) + Diagonal(x.Select(_ => 1e-10).ToArray())
        let f = Dot(Cholesky(covariance), z)
        from seen in Observe.From("k", counts, Law.Poisson(Exp(f)))
        select Report.Value("f", f);

    public static ProgramModel Radon(double[] logRadon, double[] floor, int[] county) =>
        from intercept in Prior.Normal("intercept", 0, 10)
        from slope in Prior.Normal("floor", 0, 10)
        from sd in Prior.HalfNormal("sd(intercept|county)", 1)
        from sigma in Prior.HalfNormal("sigma", 1)
        from level in Prior.Normal("level", intercept, sd, length: county.Max() + 1)
        from seen in Observe.Normal("log_radon", logRadon, level[county] + (slope * floor), sigma)
        select seen;

    public static ProgramModel Epil(double[] y, Expr predictors, int[] subject) =>
        from beta in Prior.Normal("beta", 0, 2.5, length: 6)
        from sd in Prior.HalfNormal("sd", 1)
        from effect in Prior.Normal("effect", 0, sd, length: subject.Max() + 1)
        from seen in Observe.From("y", y, Law.Poisson(Exp(Dot(predictors, beta) + effect[subject])))
        select seen;

    public static ProgramModel Sleepstudy(double[] reaction, double[] days, int[] subject) =>
        from beta in Prior.Normal("beta", 0, 300, length: 2)
        from sd in Prior.HalfNormal("sd", 50, length: 2)
        from cor in Prior.From("cor", Law.Lkj(2, 1))
        from sigma in Prior.HalfNormal("sigma", 50)
        from line in Prior.From("line", Law.MultivariateNormal(beta, Covariance(sd, cor)), length: subject.Max() + 1)
        from seen in Observe.Normal("reaction", reaction, line[.., 0][subject] + (line[.., 1][subject] * days), sigma)
        select seen;

    public static KnownAnswer Named(string name, string data) =>
        name is "radon" or "epil" or "sleepstudy" ? Regression(name, data) : FromPosteriorDb(name, data);

    /// <summary>The columns of a reference regression, with groups numbered from 0.</summary>
    public static (Func<string, double[]> Numbers, Func<string, int[]> Groups) Columns(string name, string data)
    {
        string[][] rows = [.. File.ReadLines(Path.Combine(data, "regression", $"{name}.csv")).Select(line => line.Split(','))];
        double[] Numbers(string column) =>
            [.. rows.Skip(1).Select(row => double.Parse(row[Array.IndexOf(rows[0], column)], CultureInfo.InvariantCulture))];
        int[] Groups(string column)
        {
            double[] ids = Numbers(column), levels = [.. ids.Distinct()];
            return Array.ConvertAll(ids, id => Array.IndexOf(levels, id));
        }

        return (Numbers, Groups);
    }

    private static KnownAnswer FromPosteriorDb(string name, string data)
    {
        var file = JsonNode.Parse(File.ReadAllText(Path.Combine(data, "posteriors", $"{name}.json")));
        double[] Numbers(string key) => [.. file["data"][key].AsArray().Select(value => (double)value)];
        double Number(string key) => (double)file["data"][key];
        var model = name switch
        {
            "eight-schools" => EightSchools(Numbers("y"), Numbers("sigma")),
            "kidiq" => KidIq(Numbers("kid_score"), Numbers("mom_iq")),
            "kilpisjarvi" => Kilpisjarvi(Numbers("x"), Numbers("y"), Number),
            "autoregression" => Autoregression(Numbers("y"), (int)Number("K")),
            "garch" => Garch(Numbers("y"), Number("sigma1")),
            "mixture" => Mixture(Numbers("y")),
            _ => GaussianProcess(Numbers("x"), Numbers("k")),
        };
        return KnownAnswer.Of(model, null, file["reference"].AsObject().Select(one => Moments(one.Key, one.Value)));
    }

    private static KnownAnswer Regression(string name, string data)
    {
        var (numbers, groups) = Columns(name, data);
        Expr Predictors() => Transpose(Stack(
            numbers("y").Select(_ => 1.0).ToArray(), numbers("lbase"), numbers("treated"), numbers("lage"), numbers("v4"),
            (Expr)numbers("lbase") * numbers("treated")));

        // The names are in the order of the reference's.
        var (model, names) = name switch
        {
            "radon" => (Radon(numbers("log_radon"), numbers("floor"), groups("county")), "intercept floor sd(intercept|county) sigma"),
            "epil" => (Epil(numbers("y"), Predictors(), groups("subject")), "beta[1] beta[2] beta[3] beta[4] beta[5] beta[6] sd"),
            _ => (Sleepstudy(numbers("reaction"), numbers("days"), groups("subject")), "beta[1] beta[2] sd[1] sd[2] sigma cor[2,1]"),
        };
        var file = JsonNode.Parse(File.ReadAllText(Path.Combine(data, "regression.json")));
        var reference = (file as JsonArray ?? file["cases"].AsArray()).Single(one => (string)one["name"] == name);
        return KnownAnswer.Of(
            model,
            new((double)reference["logEvidence"], (double)reference["se"]),
            names.Split(' ').Zip(reference["parameters"].AsObject(), (own, one) => Moments(own, one.Value)));
    }

    private static (string, double, double) Moments(string name, JsonNode reference) =>
        (name, (double)reference["mean"], (double)reference["sd"]);
}
