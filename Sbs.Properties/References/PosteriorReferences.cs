using System.Text.Json.Nodes;
using static Sbs.Models.LogPdf;

namespace Sbs.Properties;

/// <summary>The six posteriors from posteriordb, written as a user would, with default settings and no gradients.</summary>
public class PosteriorReferences
{
    [ReferenceFact]
    public void EightSchools()
    {
        var data = new Reference("eight-schools");
        double[] y = data.Vector("y"), sigma = data.Vector("sigma");
        var (mu, tau, t) = (Parameter.Real("mu"), Parameter.Positive("tau"), Parameter.Real("t", 8));
        double Theta(Point p, int j) => p[mu] + (p[tau] * p[t][j]);
        var fit = Toys.Fit(new DensityModel([mu, tau, t], p =>
            Normal(p[mu], 0, 5) + HalfCauchy(p[tau], 5) + Normal(p[t], 0, 1)
            + Enumerable.Range(0, 8).Sum(j => Normal(y[j], Theta(p, j), sigma[j]))));
        data.AssertMatched(fit, (p, name) => name.StartsWith("theta", StringComparison.Ordinal) ? Theta(p, name[6] - '1') : p[name]);
    }

    [ReferenceFact]
    public void KidIq()
    {
        var data = new Reference("kidiq");
        double[] score = data.Vector("kid_score"), iq = data.Vector("mom_iq");
        var (beta, sigma) = (Parameter.Real("beta", 2), Parameter.Positive("sigma"));
        data.AssertMatched(Toys.Fit(new DensityModel([beta, sigma], p =>
            HalfCauchy(p[sigma], 2.5) + Normal([.. score.Select((y, i) => y - p[beta][0] - (p[beta][1] * iq[i]))], 0, p[sigma]))));
    }

    [ReferenceFact]
    public void Kilpisjarvi()
    {
        var data = new Reference("kilpisjarvi");
        double[] x = data.Vector("x"), y = data.Vector("y");
        double[] prior = Array.ConvertAll(["pmualpha", "psalpha", "pmubeta", "psbeta"], data.Scalar);
        var (alpha, beta, sigma) = (Parameter.Real("alpha"), Parameter.Real("beta"), Parameter.Positive("sigma"));
        data.AssertMatched(Toys.Fit(new DensityModel([alpha, beta, sigma], p =>
            Normal(p[alpha], prior[0], prior[1]) + Normal(p[beta], prior[2], prior[3])
            + x.Select((year, i) => Normal(y[i], p[alpha] + (p[beta] * year), p[sigma])).Sum())));
    }

    [ReferenceFact]
    public void Autoregression()
    {
        var data = new Reference("autoregression");
        double[] y = data.Vector("y");
        var (alpha, beta, sigma) = (Parameter.Real("alpha"), Parameter.Real("beta", 5), Parameter.Positive("sigma"));
        data.AssertMatched(Toys.Fit(new DensityModel([alpha, beta, sigma], p =>
        {
            double sum = Normal(p[alpha], 0, 10) + Normal(p[beta], 0, 10) + HalfCauchy(p[sigma], 2.5);
            for (int t = 5; t < y.Length; t++)
            {
                var b = p[beta];
                double mean = p[alpha] + (b[0] * y[t - 1]) + (b[1] * y[t - 2]) + (b[2] * y[t - 3]) + (b[3] * y[t - 4]) + (b[4] * y[t - 5]);
                sum += Normal(y[t], mean, p[sigma]);
            }

            return sum;
        })));
    }

    [ReferenceFact]
    public void Garch()
    {
        var data = new Reference("garch");
        var (y, first) = (data.Vector("y"), data.Scalar("sigma1"));
        var (mu, alpha0) = (Parameter.Real("mu"), Parameter.Positive("alpha0"));
        var (alpha1, beta1) = (Parameter.Bounded("alpha1", 0, 1), Parameter.Bounded("beta1", 0, 1));
        data.AssertMatched(Toys.Fit(new DensityModel([mu, alpha0, alpha1, beta1], p =>
        {
            double sum = p[alpha1] + p[beta1] < 1 ? 0 : double.NegativeInfinity, variance = first * first;
            foreach (double value in y)
            {
                sum += Normal(value, p[mu], Math.Sqrt(variance));
                variance = p[alpha0] + (p[alpha1] * (value - p[mu]) * (value - p[mu])) + (p[beta1] * variance);
            }

            return sum;
        })));
    }

    [ReferenceFact]
    public void Mixture()
    {
        var data = new Reference("mixture");
        double[] y = data.Vector("y");
        var (mu, sigma, theta) = (Parameter.Ordered("mu", 2), Parameter.Positive("sigma", 2), Parameter.Bounded("theta", 0, 1));
        data.AssertMatched(Toys.Fit(new DensityModel([mu, sigma, theta], p =>
            Normal(p[mu], 0, 2) + Normal(p[sigma], 0, 2) + Beta(p[theta], 5, 5)
            + y.Sum(value => Mix(p[theta], Normal(value, p[mu][0], p[sigma][0]), Normal(value, p[mu][1], p[sigma][1]))))));
    }

    private sealed class Reference(string name)
    {
        private readonly JsonNode root = JsonNode.Parse(File.ReadAllText(Checkout.Reference($"posteriors/{name}.json")))!;

        public double Scalar(string key) => (double)root["data"]![key]!;

        public double[] Vector(string key) => [.. root["data"]![key]!.AsArray().Select(value => (double)value!)];

        public void AssertMatched(Fit fit, Func<Point, string, double>? valueOf = null)
        {
            Assert.Empty(fit.Warnings);
            Assert.All(root["reference"]!.AsObject(), expected =>
            {
                var summary = fit.Posterior.Summarise(point => valueOf?.Invoke(point, expected.Key) ?? point[expected.Key]);
                double sd = (double)expected.Value!["sd"]!;
                Near.Within((double)expected.Value["mean"]!, summary.Mean, 0.1 * sd);
                Near.Within(sd, summary.Sd, 0.1 * sd);
            });
        }
    }
}
