// Copies the manual's figures out of the reports that the tutorials wrote. From the checkout, after running those:
// dotnet script scripts/tutorials/figures.csx
using System.Text.RegularExpressions;

// A figure of a report has one or more panels, counted from 0.
(string Report, string Figure, int Panel)[] wanted =
[
    ("mixed-model", "curves", 0),
    ("comparison", "sensitivity1", 0),
    ("classes", "profiles", 0),
    ("network", "graphon", 0),
    ("network", "coefficients", 1),
    ("program", "parameters", 3),
];
foreach (var (report, figure, panel) in wanted)
{
    string page = File.ReadAllText(Path.Combine("results", report, "report.html"));
    string within = Regex.Match(page, $"<figure id=\"{figure}\">.*?</figure>", RegexOptions.Singleline).Value;
    string drawing = Regex.Matches(within, "<svg.*?</svg>", RegexOptions.Singleline)[panel].Value;
    File.WriteAllText(Path.Combine("docs", "figures", $"{report}-{figure}.svg"), drawing + "\n");
}
