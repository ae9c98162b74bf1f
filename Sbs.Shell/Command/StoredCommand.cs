using System.Text.Json.Nodes;

namespace Sbs.Shell;

/// <summary>The last command that worked on a folder, from which <c>merge</c> and <c>resume</c> rebuild its model.</summary>
internal sealed record StoredCommand(string[] Arguments, long Seed, int Shards)
{
    public static Fin<StoredCommand> Read(string folder)
    {
        var stored = Manifest.ReadJson(PathIn(folder), root => new StoredCommand(
            [.. root["arguments"]!.AsArray().Select(argument => argument!.GetValue<string>())],
            root["seed"]!.GetValue<long>(),
            root["shards"]!.GetValue<int>()));
        return stored is not null
            ? stored
            : new InputError(
                $"{folder} holds no readable run of the sbs command. "
                + "Name the folder that was given to --out, and if it is damaged, run the command again.");
    }

    public void Write(string folder) => Manifest.WriteJson(PathIn(folder), new()
    {
        ["arguments"] = new JsonArray([.. Arguments.Select(argument => (JsonNode)argument)]),
        ["seed"] = Seed,
        ["shards"] = Shards,
    });

    private static string PathIn(string folder) => RunFolder.Within(folder, "command.json");
}
