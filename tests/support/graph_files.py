"""Small files in the manner of the programs that write each format."""

YED = """<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
  <key for="node" id="d6" yfiles.type="nodegraphics"/>
  <key for="edge" id="d7" attr.name="weight" attr.type="double"><default>2</default></key>
  <graph edgedefault="directed" id="G">
    <node id="n0"><data key="d6"><y:ShapeNode><y:Geometry height="30" width="30" x="0" y="10"/>
      <y:NodeLabel>Start<y:LabelModel><y:SmartNodeLabelModel/></y:LabelModel></y:NodeLabel></y:ShapeNode></data></node>
    <node id="n1"><data key="d6"><y:ShapeNode><y:Geometry height="30" width="30" x="100" y="50"/>
      <y:NodeLabel>End</y:NodeLabel></y:ShapeNode></data></node>
    <edge source="n0" target="n1"/>
    <edge source="n1" target="n0"><data key="d7">5</data></edge>
  </graph>
</graphml>"""

OLD_GEXF = """<?xml version="1.0"?>
<gexf xmlns="http://www.gephi.org/gexf" xmlns:viz="http://www.gephi.org/gexf/viz"><graph defaultedgetype="directed">
<attributes class="node"><attribute id="0" title="size" type="integer"><default>3</default></attribute></attributes>
<nodes>
<node id="1" label="a"><viz:position x="1" y="2" z="0"/><attvalues><attvalue id="0" value="7"/></attvalues></node>
<node id="2" label="b"><viz:position x="3" y="4" z="0"/></node><node id="3" label="c"><viz:position x="5" y="6"/></node>
</nodes><edges><edge source="1" target="2"/><edge source="2" target="3" type="undirected" weight="2"/></edges>
</graph></gexf>"""

GML = """Creator "someone"
graph
[
  directed 1  # one way
  edge [ source 1 target 2 value 0.5 ]
  node [ id 1 label "A&M [x]" graphics [ x 1.0 y 2.0 fill "#FF0000" ] ]
  node [ id 2 label "Z&#252;rich &quot;old&quot;" graphics [ x 3.0 y 4.0 ] ]
]"""

PAJEK = """% a project
*Network friends
*Vertices 4
1 "Ann Lee" 0.1 0.2 0.5 box ic Red
2 "Bo" 0.3 0.4 0.5
3 Cy 0.5 0.6 0.5
4 "Di" 0.7 0.8 0.5
*Arcs
1 2 2 c Blue
*Edges
2 3 c Red
*Arcslist
4 1 2
*Partition team
*Vertices 4
1
1
2
2
"""

DOT = r"""digraph "a graph" {
  rankdir=LR; node [age=7, shape=box]
  subgraph cluster_0 { label="Town"; a [label="Ann\nLee" age=30 pos="1,2!"]; b [pos="3,4"] }
  a -> b -> c [weight=2, color=red]  // a remark
  c [label="\N", pos="5,6"];
}
"""
XGMML = """<?xml version="1.0"?>
<graph label="n" directed="1" xmlns="http://www.cs.rpi.edu/XGMML" xmlns:cy="http://www.cytoscape.org">
<att name="name" value="n" type="string"/>
<node id="-1" label="a"><att name="size" type="real" value="2.5"/>
<graphics x="1" y="2"><att name="size" value="9"/></graphics></node>
<node id="-2" label="b"><att name="all" type="list"><att name="size" value="9"/></att><graphics x="3" y="4"/></node>
<edge source="-1" target="-2" cy:directed="1"><att name="weight" type="real" value="3"/></edge>
</graph>
"""
N_TRIPLES = r"""# a comment
<urn:a> <urn:near> <urn:b> .
<urn:a> <http://www.w3.org/2000/01/rdf-schema#label> "A \"x\""@en .
<urn:b> <http://x.example/age> "7"^^<http://www.w3.org/2001/XMLSchema#integer> .
"""
EDGES = {
    DOT: "Ann Lee>b:2 b>c:2",
    XGMML: "a>b:3",
    N_TRIPLES: "urn:a>urn:b",
    'dl n=2 format=edgelist1\nlabels:\na,"b c"\ndata:\n1 2 0.5\n': "a>b c:0.5",
    "dl n=2\nlabels embedded\ndata:\na b\na 0 1\nb 1 0\n": "a-b",
    '[{"numberVerification": []}, {"nodes": [{"@id": 0, "n": "a"}, {"@id": 1}]}, {"edges": [{"s": 0, "t": 1}]},'
    ' {"edgeAttributes": [{"po": 0, "n": "w", "v": "2"}]}]': "a>1",
    '[{"n": {"identity": 0}, "r": {"identity": 0, "type": "R", "start": 0, "end": 1}, "m": {"identity": 1}}]': "0>1",
    "% asym dynamic\n1 2 +1 1\n2 3 +1 1\n1 2 -1 2\n": "2>3",
    YED: "End>Start:5 Start>End:2",
    OLD_GEXF: "a>b:1 b>c:2 c>b:2",
    GML: 'A&M [x]>Zürich "old":0.5',
    PAJEK: "Ann Lee>Bo:2 Bo>Cy:1 Cy>Bo:1 Di>Ann Lee:1 Di>Bo:1",
    "*vertices 3\n*matrix\n0 1 0\n0 0 1\n0 0 0\n": "1>2 2>3",
    '*Vertices 3 1\n1 "p"\n2 "e"\n3 "f"\n*Matrix\n2 3\n': "e-p:2 f-p:3",
    "%%MatrixMarket matrix coordinate real general\n% note\n3 3 2\n1 2 0.5\n3 1 2\n": "1>2:0.5 3>1:2",
    "%MatrixMarket matrix coordinate pattern symmetric\n% 3 3 2\n2 1\n3 3\n": "1-2 3-3",
    "%%MatrixMarket matrix array integer symmetric\n2 2\n0\n4\n1\n": "1-2:4 2-2:1",
    "% asym positive\n% 3 2 2\n1 2 1 1700000000\n1 2 1 1700000001\n2 1 2 1700000002\n": "1>2:2 2>1:2",
    "% bip unweighted\n1 1\n2 1\n": "column 1-row 1 column 1-row 2",
    '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 3}]}': "a-b:3",
    '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}': "a-b",
    '{"nodes": [{"id": 1}, {"id": 0}], "directed": true, "edges": [{"source": 1, "target": 0}]}': "1>0",
    '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": {"id": "a"}, "target": {"id": "b"}}]}': "a-b",
    '{"options": {"type": "directed"}, "nodes": [{"key": "1", "attributes": {"label": "a"}}, {"key": "2"}],'
    ' "edges": [{"source": "1", "target": "2", "attributes": {"weight": 2}}]}': "a>2:2",
    '{"graph": {"directed": true, "nodes": {"a": {}, "b": {}}, "edges": [{"source": "b", "target": "a"}]}}': "b>a",
    '{"from": "a", "to": "b"}\n{"from": "b", "to": "c"}\n': "a-b b-c",
    '{"source": {"0": "a"}, "target": {"0": "b"}, "weight": {"0": 2}}': "a-b:2",
    '{"a": ["b"], "b": ["a"]}': "a-b",
}
