namespace Sbs.Properties;

/// <summary>The cases of networks.json that take a second or so. scripts/study-networks.csx runs them all.</summary>
public class LargerNetworkReferences : ReferenceCases
{
    [ReferenceTheory]
    [InlineData("tree-counts-3")]
    [InlineData("polbooks-5")]
    public void DefaultSettingsMatch(string name) => AssertMatched(name, 0.15, 0.2, 0.15);
}
