namespace Sbs.Core;

/// <summary>Keeps the units of a whole fit within another's store, under names that begin with its own.</summary>
internal sealed class InnerStore(IUnitStore outer, string prefix) : IUnitStore
{
    public UnitRecord? Load(string name) => outer.Load(Within(name));

    public void Save(string name, UnitRecord record) => outer.Save(Within(name), record);

    private string Within(string name) => name.Insert(name.IndexOf('/') + 1, $"{prefix}-");
}
