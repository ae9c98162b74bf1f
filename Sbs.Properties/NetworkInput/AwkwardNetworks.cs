using System.IO.Compression;
using System.Text;

namespace Sbs.Properties;

/// <summary>Small files of the kinds that a reader of networks is likely to misread.</summary>
internal static class AwkwardNetworks
{
    private static readonly (int From, int To)[] Ring = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)];

    public static byte[] Of(string kind) => kind == "cut" ? CutGzip() : Encoding.UTF8.GetBytes(kind switch
    {
        "gephi" => "Source,Target,Type,Id,Label,timeset,Weight\n" + Each(edge => $"{edge.From},{edge.To},Directed,{edge.From},,,1\n"),
        "snap" => "# Directed graph: ring.txt\n# Nodes: 5 Edges: 5\n# FromNodeId\tToNodeId\n" + Each(edge => $"{edge.From}\t{edge.To}\n"),
        "titled" => "Links of May\n# Directed graph\n" + Each(edge => $"{edge.From}\t{edge.To}\n"),
        "names alone" => ",a,b,c,d\n",
        "comments alone" => "# Directed graph\n# FromNodeId\tToNodeId\n",
        "konect" => "% bip unweighted\n% 4 3 2\n1 1\n1 2\n2 2\n3 1\n",
        "incidence" => ",moth,wasp,fly\nrose,0,1,1\niris,1,0,0\nlily,1,1,0\nsage,0,1,0\n",
        "relations" => "*Vertices 4\n*Arcs :1 \"helps with\"\n1 2\n2 3\n3 1\n*Arcs :2 \"avoids\"\n1 4\n4 3\n",
        "zero weights" => Each(edge => $"{edge.From} {edge.To} {{'weight': {(edge.From < 3 ? 1 : 0)}}}\n"),
        "missing weights" => GraphMl(
            "<key id='w' for='edge' attr.name='weight'/><graph edgedefault='undirected'>",
            _ => "",
            edge => edge.From < 2 ? "" : "<data key='w'>1</data>"),
        "tuples" => Each(edge => $"({edge.From / 2}, {edge.From % 2}) ({edge.To / 2}, {edge.To % 2})\n"),
        "counts" => "5 6\n20 22\n" + Each(edge => $"{20 + edge.From} {20 + edge.To}\n"),
        "doubtful counts" => "5 4\n1 2\n2 3\n3 4\n3 5\n",
        "gml" => "graph [\n" + Each(edge => $"  node [\n    id {edge.From}\n    label \"p{edge.From}\"\n  ]\n")
            + Each(edge => $"  edge [\n    source {edge.From}\n    target {edge.To}\n  ]\n") + "]\n",
        "mtx" => "%%MatrixMarket matrix coordinate pattern symmetric\n5 5 5\n" + Each(edge => $"{edge.From + 1} {edge.To + 1}\n"),
        "gexf" => "<?xml version='1.0'?>\n<gexf version='1.2'><graph><nodes><node id='0'/></nodes></graph></gexf>\n",
        "dl" => "DL N=3\nFORMAT = FULLMATRIX\nDATA:\n0 1 0\n1 0 1\n0 1 0\n",
        "weighted" => "Source,Target,Weight\n" + Each(edge => $"t{edge.From},t{edge.To},{edge.From}\n"),
        "nan" => "Source,Target\nIda,Nan\nIda,Max\nMax,Una\nUna,Ida\n",
        "yed" => GraphMl(
            "<key id='n' for='node' yfiles.type='nodegraphics'/><key id='e' for='edge' yfiles.type='edgegraphics'/>"
                + "<graph edgedefault='directed'>",
            node => $"<data key='n'><y:ShapeNode><y:NodeLabel>Room {node}<y:LabelModel/></y:NodeLabel></y:ShapeNode></data>",
            _ => "<data key='e'><y:PolyLineEdge><y:Arrows source='none' target='none'/></y:PolyLineEdge></data>"),
        "ring" => Each(edge => $"{edge.From} {edge.To}\n"),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    });

    private static string Each(Func<(int From, int To), string> line) => string.Concat(Ring.Select(line));

    private static string GraphMl(string head, Func<int, string> inNode, Func<(int From, int To), string> inEdge) =>
        $"<graphml xmlns:y='urn:y'>{head}\n" + Each(edge => $"<node id='n{edge.From}'>{inNode(edge.From)}</node>\n")
        + Each(edge => $"<edge source='n{edge.From}' target='n{edge.To}'>{inEdge(edge)}</edge>\n") + "</graph></graphml>\n";

    private static byte[] CutGzip()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
        {
            gzip.Write(Of("ring"));
        }

        // Without the trailer and the last line.
        return packed.ToArray()[..^12];
    }
}
