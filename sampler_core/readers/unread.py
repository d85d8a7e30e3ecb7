"""The formats that Walkscope knows and does not read. Each is refused by name, with the way to one that it reads."""

import re
from collections.abc import Iterable
from typing import NamedTuple, NoReturn

from sampler_core.errors import InputError


class _Format(NamedTuple):
    name: str
    advice: str
    # A pattern for the start of the file, or in a zip archive for the name of a file in it.
    signature: str = ""
    # These count only where the content has no sure sign.
    suffixes: str = ""


def _through(program: str) -> str:
    return f"Open it in {program}, and export it as GraphML."


_EDGE_LIST = "Export the graph from its program as GraphML, or as a table with a row for each edge."
_CSV = "Save the table as CSV."
_RDF = "Convert it to N-Triples, as with rdflib's rdfpipe -o nt."
_PATHWAY = _through("Cytoscape, which has an app for it")
_TREE = "Convert the tree with Biopython's Phylo.to_networkx, and save it with networkx's write_graphml."
_COMMENTS = r"(?>(?:\s*+(?:#|%%|//|--|/\*|\*).*+\n)*)\s*+"
_JSON_START = r'[\s\[]*+\{\s*+"[^"\n]*+"\s*+:'
_DIMACS_EDGE = r"(?:(?:e|a[ \t]++\d++)(?:[ \t]++[\d.-]++){2,3}[ \t]*+(?:\n++|\Z))"

# These have no signature, and are known by how their lines fit together.
METIS = _Format("METIS", "Read it with NetworKit's readGraph, and save it as GraphML.")
LGL = _Format("LGL", "Read it with igraph's Read_Lgl, and save it with write_graphml.")
TGF = _Format("TGF, the Trivial Graph Format", _through("yEd"))
INFOMAP = _Format("a multilayer or state network of Infomap's", "Save the links between its physical nodes as a table.")
_TEXT = (
    _Format("a Git LFS pointer", "Fetch the data itself with git lfs pull.", r"version https://git-lfs"),
    _Format(
        "a multiline adjacency list",
        "Read it with networkx's read_multiline_adjlist, and save it with write_edgelist.",
        _COMMENTS + r"(?>(?:\S++ 0\n)*)\S++ \d++\n\S++ \{(?:'.*)?\}\n",
    ),
    _Format("GDF", _through("Gephi"), r"(?i)\s*+nodedef>"),
    _Format("Netdraw VNA", _through("Gephi"), r"(?i)\s*+\*(node|tie) (data|properties)"),
    _Format("Tulip", _through("Gephi"), r"\s*+\(tlp\s"),
    _Format(
        "DIMACS",
        "Keep the lines that start with e or a, without that letter, and they are an edge list.",
        r"(?>(?:(?:[c%]\b.*+|[\d \t]*+)\n){0,200})"
        r"(p[ \t]++(edges?|col|sp|max|min|asn|tw|td|ds)[ \t]++\d++[ \t]++\d|"
        rf"{_DIMACS_EDGE}{{20}}|{_DIMACS_EDGE}{{2,19}}\Z)",
    ),
    _Format(
        "a TNTP road network",
        "Delete the lines above the one that starts with ~, the ~ and each semicolon, and the rest is an edge list.",
        r"(?>(?:\s*+~.*+\n)*)\s*+<(NUMBER OF|FIRST THRU|END OF METADATA)",
        ".tntp",
    ),
    _Format("LEDA", "Read it with networkx's read_leda, and save it with write_graphml.", _COMMENTS + r"LEDA\.GRAPH"),
    _Format(
        "graph6 or sparse6",
        "Read it with networkx's read_graph6 or read_sparse6, and save it with write_graphml.",
        r">>(di)?(graph|sparse)6<<",
        ".g6 .s6 .d6 .graph6 .sparse6",
    ),
    _Format(
        "a Harwell-Boeing or Rutherford-Boeing matrix",
        "Fetch it as Matrix Market, or convert it with SciPy's hb_read and mmwrite.",
        r"(?i).*+\n[ \d]++\n[rcpi][sruhz][ae] {5}",
    ),
    _Format("Octave's text format", "In Octave, save it with save -v7.", r"# Created by Octave"),
    _Format("Network Workbench's NWB", _EDGE_LIST, r"(?>(?:\s*+#.*+\n)*)\s*+(?i:\*Nodes)[ \t\d]*+\n\s*+id\*"),
    _Format("GraphStream's DGS", _EDGE_LIST, r"DGS00\d\n"),
    _Format(
        "a SteinLib or TSPLIB problem", _EDGE_LIST, r"33D32945|SECTION (Graph|Comment)|NAME ?:.*+\n(COMMENT|TYPE) ?:"
    ),
    _Format(
        "a mesh in PLY, OFF or OBJ",
        _EDGE_LIST,
        r"ply\nformat |OFF\n|" + _COMMENTS + r"(mtllib \S|v( -?\d+\.\d+){3}\nv )",
    ),
    _Format("a GFA assembly graph", "Keep columns 2 and 4 of the lines that start with L.", r"H\tVN:Z:", ".gfa"),
    _Format("Turtle, TriG or Notation3", _RDF, _COMMENTS + r"(?i:@?prefix [\w.-]*+: *+<|@?base <)", ".ttl .trig .n3"),
    _Format(
        "an OBO ontology",
        "Read it with obonet, and save it with networkx's write_edgelist.",
        r"format-version: ?1\.|\[Term\]\nid:",
    ),
    _Format(
        "a Mermaid diagram",
        "Keep only its lines of the form a --> b, and they are an edge list.",
        r"(?>(?:```mermaid\n|---\n(?:.*+\n){0,20}?---\n)?)"
        + _COMMENTS
        + r"((graph|flowchart) (T[BD]|BT|LR|RL)\b|(state|class|er|sequence)Diagram)",
        ".mmd .mermaid",
    ),
    _Format("a PlantUML diagram", _EDGE_LIST, r"\s*+@start(uml|dot|mindmap)"),
    _Format(
        "a Cypher script",
        "Run it in Neo4j, and export the graph with apoc.export.json.all or apoc.export.graphml.all.",
        _COMMENTS
        + r"(?i::begin\n|(create|merge|match) *+\(\w*+ *+[:{)]|create (constraint|(range )?index) |unwind \[)",
        ".cypher .cql",
    ),
    _Format(
        "an SQL script",
        "Load it into its database, and export the table of edges as CSV.",
        _COMMENTS + r"(?i:(create|drop) (table|database|schema) \S++\s*+[(;\w]|insert into \S++ *+(\(|values)|"
        r"pragma \w++ *+=|set \w++ *+=|begin transaction;)",
    ),
    _Format("a Newick or NEXUS tree", _TREE, r"(?i)\s*+#nexus\b|\s*+\((?=[^;)\n]*[(:])[^;]*+;\s*+\Z", ".nwk .newick"),
    _Format("a GEDCOM family tree", _EDGE_LIST, r"0 HEAD\n"),
    _Format(
        "a list of publications, from Web of Science, RIS or BibTeX",
        "Build a network from it in VOSviewer, and save that as JSON.",
        r"FN (Clarivate|Thomson|ISI)|PT\tAU\t|\s*+TY  - |(?>(?:\s*+%.*+\n)*)\s*+@[A-Za-z]++\{[^\s,]++,\s",
    ),
    _Format("a GMT file of gene sets", "Save a table with a row for each set and gene.", suffixes=".gmt"),
    _Format("Weka's ARFF", _CSV, r"(?i)(?>(?:\s*+%.*+\n)*)\s*+@relation\s.*+\s++(%|@attribute)"),
    _Format(
        "YAML",
        "Convert it to JSON, as with yq -o json.",
        r"%YAML|(---.*+\n)?" + _COMMENTS + r"(nodes|edges|links|graph):\n[ -]",
        ".yaml .yml",
    ),
    _Format(
        "a JavaScript program",
        "Keep only the JSON in it.",
        _COMMENTS + r"((var|let|const) \w++ *+=|export default)\s*+[\[{]",
    ),
    _Format(
        "JSON under a comment",
        "Remove what stands above its first bracket.",
        r"(?>(?:\s*+(?:(?:#|//).*+|/\*(?s:.*?)\*/))*)" + _JSON_START,
    ),
    _Format(
        "a block of code in Markdown",
        "Remove the lines with ``` around it.",
        rf"\s*+```((?i:json|dot|graphviz|xml|graphml|gml)\b|.*+{_JSON_START})",
    ),
    _Format("a Python value", "Save it with json.dump.", r"""\s*+(\w*+\(?\[\(|\[\[?'|\{')"""),
    _Format(
        "an R value", "Save it with write.csv, or with igraph's write_graph.", r"\s*+structure\((list|c)\(|RDA\d\nA\n"
    ),
    _Format("rich text", "Save it as plain text.", r"\{\\rtf"),
    _Format("a PostScript picture", _EDGE_LIST, r"%!PS"),
)
_JSON = (
    _Format("JSON-LD", _RDF, r'\s*+\[?\s*+\{\s*+"@(context|graph|id)"'),
    _Format(
        "GeoJSON or TopoJSON",
        "Save a table of the two ends of each line.",
        r'[^\[]*?"type"\s*+:\s*+"(FeatureCollection|Topology)"',
    ),
    _Format(
        "a Jupyter notebook",
        "Give the file of data that it reads or writes.",
        r'\s*+\{\s*+"cells"\s*+:\s*+\[\s*+\{\s*+"(cell_type|attachments)"',
    ),
    _Format("Graphviz's JSON", "Give the DOT file from which it was made.", r'(?s).*?"_subgraph_cnt"'),
    _Format("TinkerPop's GraphSON", "In Gremlin, save the graph as GraphML.", r'\s*+\{"id":.*?"(out|in)E":\{'),
)
_UNPACK = "Unpack it first."
_BINARY = (
    _Format("an Arrow or Feather table", "Save it as Parquet.", r"ARROW1\x00|FEA1\x00", ".arrow .arrows .ipc"),
    _Format("an ORC table", "Save it as Parquet.", suffixes=".orc"),
    _Format("an Avro table", "Save it as Parquet.", r"Obj\x01"),
    _Format("an encrypted Parquet table", "Save it without encryption.", r"PARE[\x00-\x08\x0e-\x1f\x80-\xbf]"),
    _Format(
        "a MATLAB file of version 7.3",
        "In MATLAB, save it with save(file, 'A', '-v7').",
        r"(?s:.{124})(\x00\x02IM|\x02\x00MI)",
    ),
    _Format("HDF5, as .h5ad and .loom are too", "Save the matrix with scipy.sparse.save_npz.", r"\x89HDF"),
    _Format(
        "a Python pickle",
        "A pickle can run any code. Load it where you trust it, and save it as GraphML, Parquet or .npz.",
        r"\x80[\x02-\x05]|ccopy_reg\n|\([dl]p\d\n",
    ),
    _Format("an R data file", "In R, save it with write.csv, or with igraph's write_graph.", r"RDX\d\n|X\n\x00\x00"),
    _Format("an SQLite database", "Export its table of edges as CSV.", r"SQLite format 3\x00"),
    _Format("a DuckDB database", "Export its table of edges as Parquet.", r"(?s:.{8})DUCK.\x00"),
    _Format("an Access database", "Export its table of edges as CSV.", r"\x00\x01\x00\x00Standard (Jet|ACE)"),
    _Format("a Stata, SPSS or SAS data file", _CSV, r"<stata_dta>|\$FL[23]@", ".dta .sav .sas7bdat .xpt"),
    _Format("graph-tool's own format", "In graph-tool, save it with the suffix .graphml.", r"\xe2\x9b\xbe gt"),
    _Format("a UCINET data set", "In UCINET, export it as DL.", suffixes=".##h .##d"),
    _Format("a Neo4j dump", "Load it into Neo4j, and export it with apoc.export.json.all.", suffixes=".dump"),
    _Format(
        "an OpenStreetMap extract", "Load it with pyrosm or OSMnx, and save it as GraphML.", r"\x00\x00\x00.\n\tOSM"
    ),
    _Format("a shapefile", "Save a table of the two ends of each line.", r"\x00\x00\x27\x0a\x00"),
    _Format("a PDF document", _EDGE_LIST, r"%PDF-"),
    _Format("an image", _EDGE_LIST, r"\x89PNG|\xff\xd8\xff|GIF8[79]a"),
    _Format("a 7z, RAR, LZ4 or Zstandard archive", _UNPACK, r"7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18|\x28\xb5\x2f\xfd"),
)
_ZIPPED = (
    _Format("a Gephi project", "In Gephi, export the graph as GEXF.", r"Project(_xml)?$|Workspace_\d+_"),
    _Format("a Cytoscape session", "In Cytoscape, export the network as CX or GraphML.", r"CytoscapeSession[^/]*+/"),
    _Format("a PyTorch file", "Save its edge_index with numpy.save.", r"[^/]++/data\.pkl$"),
    _Format("a document of Apple's Numbers", "Export it as .xlsx or CSV.", r"Index/Document\.iwa$"),
    _Format("a Word, PowerPoint or Visio file", "Paste its table as text.", r"(word|ppt|visio)/\w++\.xml$"),
    _Format("an OpenDocument text or drawing", "Paste its table as text.", r"content\.xml$"),
)
# By the name of the outermost element.
_XML = {
    "html": _Format("a web page", "Perhaps the page was saved, and not the file that it links to."),
    "rdf": _Format("RDF/XML, such as OWL or BioPAX", _RDF),
    "ontology": _Format("an OWL ontology", "In Protégé, save it as Turtle. " + _RDF),
    "gxl": _Format("GXL", "Convert it to DOT with Graphviz's gxl2gv."),
    "pathway": _Format("a KGML or GPML pathway", _PATHWAY),
    "sbml": _Format("an SBML model", _PATHWAY),
    "sbgn": _Format("an SBGN map", _PATHWAY),
    "entryset": _Format("PSI-MI XML", "Fetch the interactions as MITAB."),
    "phyloxml": _Format("a phyloXML tree", _TREE),
    "osm": _Format("an OpenStreetMap extract", "Load it with OSMnx's graph_from_xml, and save it with save_graphml."),
    "svg": _Format("an SVG picture", _EDGE_LIST),
    "kml": _Format("a KML map", _EDGE_LIST),
    "mxfile": _Format("a draw.io diagram", _EDGE_LIST),
    "mxgraphmodel": _Format("a draw.io diagram", _EDGE_LIST),
    "directedgraph": _Format("Visual Studio's DGML", _EDGE_LIST),
    "dynamicnetwork": _Format("ORA's DyNetML", _through("ORA")),
    "dynamicmetanetwork": _Format("ORA's DyNetML", _through("ORA")),
    "workbook": _Format("an XML spreadsheet of Excel 2003", "Save it as .xlsx or CSV."),
    "document": _Format("a flat OpenDocument file", "Save it as .ods or CSV."),
}


def refuse_text(head: str, suffix: str) -> None:
    """For text that is in no format that Walkscope reads, other than perhaps a table."""
    _by_signature(_TEXT, head)
    _by_suffix(_TEXT, suffix, " If it is an edge list after all, set format to edge-list.")


def refuse_json(head: str) -> None:
    _by_signature(_JSON, head)


def refuse_xml(root: str) -> NoReturn:
    refuse(_XML.get(root, _Format(f"XML that starts with <{root[:40]}>", _EDGE_LIST)))


def refuse_by_magic(start: bytes) -> None:
    _by_signature(_BINARY, start.decode("latin-1"))


def refuse_binary(suffix: str) -> NoReturn:
    _by_suffix(_BINARY, suffix)
    raise InputError("The file is binary, in no format that Walkscope knows. Save the graph as CSV or GraphML.")


def refuse_zipped(names: Iterable[str]) -> None:
    for name in names:
        _by_signature(_ZIPPED, name)


def refuse(known: _Format, more: str = "") -> NoReturn:
    raise InputError(f"The file is {known.name}, which Walkscope does not read. {known.advice}{more}")


def _by_signature(formats: Iterable[_Format], start: str) -> None:
    for known in formats:
        if known.signature and re.match(known.signature, start):
            refuse(known)


def _by_suffix(formats: Iterable[_Format], suffix: str, more: str = "") -> None:
    for known in formats:
        if suffix in known.suffixes.split():
            refuse(known, more)
