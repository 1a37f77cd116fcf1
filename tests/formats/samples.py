"""One small file for each format and writer, with every link that it states."""

# ruff: noqa: E501
import json

GRAPHML = '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">'


def lines(*records):
    return "".join(json.dumps(record) + "\n" for record in records)


def yed_node(id_, text):
    label = f"<y:NodeLabel>{text}<y:LabelModel/></y:NodeLabel>"
    return f'<node id="{id_}"><data key="d1"><y:ShapeNode>{label}</y:ShapeNode></data></node>'


def yed_edge(source, target, text, at_source, at_target):
    arrows = f'<y:Arrows source="{at_source}" target="{at_target}"/>'
    line = f"<y:PolyLineEdge>{arrows}<y:EdgeLabel>{text}</y:EdgeLabel></y:PolyLineEdge>"
    return f'<edge source="{source}" target="{target}"><data key="d2">{line}</data></edge>'


def stix(kind, number, **more):
    return {"type": kind, "spec_version": "2.1", "id": f"{kind}--{number}", **more}


def relationship(number, source, relation, target, **more):
    ends = {"source_ref": source, "target_ref": target}
    return stix("relationship", number, relationship_type=relation, **ends, **more)


def ftm(id_, schema, **properties):
    listed = {k: value if isinstance(value, list) else [value] for k, value in properties.items()}
    return {"id": id_, "schema": schema, "properties": listed}


YED = f"""{GRAPHML}
<key for="node" id="d1" yfiles.type="nodegraphics"/><key for="edge" id="d2" yfiles.type="edgegraphics"/>
<graph edgedefault="directed">
{yed_node("n0", "Ada")}{yed_node("n1", "Ben&#10;Cole")}
<node id="n2" yfiles.foldertype="group"><data key="d1"><y:ProxyAutoBoundsNode><y:Realizers>
<y:GroupNode><y:NodeLabel>Board</y:NodeLabel></y:GroupNode>
<y:GroupNode><y:NodeLabel>Folder 1</y:NodeLabel></y:GroupNode>
</y:Realizers></y:ProxyAutoBoundsNode></data>
<graph edgedefault="directed">{yed_node("n2::n0", "Cy")}</graph></node>
{yed_edge("n0", "n1", "pays", "none", "standard")}
{yed_edge("n0", "n2::n0", "hires", "standard", "none")}
{yed_edge("n1", "n2::n0", "knows", "none", "none")}
</graph></graphml>"""

APOC = f"""{GRAPHML}
<key id="name" for="node" attr.name="name"/><key id="label" for="edge" attr.name="label"/>
<graph id="G" edgedefault="directed">
<node id="n0" labels=":Actor:Person"><data key="labels">:Actor:Person</data><data key="name">Ada</data></node>
<node id="n1" labels=":Movie"><data key="labels">:Movie</data><data key="title">Dawn</data></node>
<edge id="e0" source="n0" target="n1" label="ACTED_IN"><data key="label">ACTED_IN</data>
<data key="role">["Eve","Narrator"]</data><data key="type">cameo</data></edge>
</graph></graphml>"""

MIXED = f"""{GRAPHML}
<key id="k" for="edge" attr.name="relation" attr.type="string"><default>calls</default></key>
<graph edgedefault="undirected">
<edge source="Ada" target="Ben" directed="true"/>
<edge source="Cy" target="Ben"><data key="k">knows</data></edge>
<hyperedge id="h"><endpoint node="Ada"/><endpoint node="Cy"/></hyperedge>
<node id="Ada"/><node id="Ben"/><node id="Cy"/>
</graph></graphml>"""

GEXF = """<?xml version='1.0' encoding='UTF-8'?>
<gexf xmlns="http://gexf.net/1.3" version="1.3" xmlns:viz="http://gexf.net/1.3/viz">
<graph defaultedgetype="directed" mode="dynamic" timeformat="date">
<attributes class="node"><attribute id="0" title="town" type="string"><default>Oslo</default></attribute></attributes>
<attributes class="edge"><attribute id="0" title="amount" type="double"/></attributes>
<nodes><node id="0" label="Ada"><viz:size value="3"/></node><node id="1" label="Ben"/>
<node id="2" label="Cy"><attvalues><attvalue for="0" value="Bergen"/></attvalues></node></nodes>
<edges>
<edge id="0" source="0" target="1" kind="employs"><spells>
<spell start="2001-02-03" end="2004-05-06"/><spell start="2010-01-02"/></spells></edge>
<edge id="1" source="2" target="1" label="knows" type="undirected" weight="1.0"/>
<edge id="2" source="2" target="0"><attvalues><attvalue for="0" value="12.5"/></attvalues></edge>
</edges></graph></gexf>"""

GML = """Creator "igraph version 0.10"
Version 1
graph
[
  # Zoë's own
  directed 1
  node [ id 0 name "Zoë" score NaN ]
  node [ id 1 label "Ben &amp; Co" graphics [ x 1.5 y -2.0 ] ]
  node [ id 2 label "Cy" note "two
lines [" ]
  edge [ source 1 target 0 label "pays" weight 1e-05 ]
  edge [ source 1 target 0 label "pays" weight 2.5 ]
  edge [ source 2 target 0 directed 0 ]
]"""

YED_GML = """Creator\t"yFiles"
graph [ hierarchic 1 directed 1
  node [ id 0 label "Ada" ] node [ id 1 label "Ben" gid 2 ] node [ id 2 label "Board" isGroup 1 ]
  edge [ source 0 target 1 label "hires" graphics [ fill "#000000" sourceArrow "standard" ] ]
  edge [ source 0 target 2 label "knows" graphics [ fill "#000000" ] ]
]"""

OBO = r"""format-version: 1.4
ontology: toy
idspace: EX http://example.org/ex/

[Term]
id: T:1
name: spoke ! not part of the name
alt_id: T:901
def: "A rod \"of\" a wheel! {kind=this}" [PMID:1] {comment="x"}
synonym: "radius" EXACT []
exact_synonym: "stay" []
is_a: T:2 {source="a, b", note=plain} ! rod
is_a: OUT:7 ! thing from elsewhere
relationship: part_of T:3 ! wheel
relationship: has_part T:4 {cardinality="0"} ! tyre
relationship: touches T:4 {gci_relation="part_of", gci_filler="T:9"}
relationship: has_part T:3 {all_only="true"}
disjoint_from: T:4

[Term]
id: T:2
name: rod

[Term]
id: T:3
name: wheel
intersection_of: EX:disc
intersection_of: has_part T:4
relationship: touches T:2

[Term]
id: T:4
name: tyre

[Term]
id: T:5
name: rod
is_obsolete: true
is_a: T:3
replaced_by: T:2

[Typedef]
id: part_of
name: part_of
xref: BFO:0000050

[Typedef]
id: has_part
xref: BFO:0000051

[Typedef]
id: touches
name: touches
is_symmetric: true
"""

T = "http://purl.obolibrary.org/obo/T_"
PART_OF = "http://purl.obolibrary.org/obo/BFO_0000050"
OBO_GRAPHS = {
    "graphs": [
        {
            "edges": [
                {"sub": T + "1", "pred": "is_a", "obj": T + "2"},
                {"sub": T + "5", "pred": "is_a", "obj": T + "2"},
            ],
            "nodes": [
                {
                    "id": T + "1",
                    "lbl": "spoke",
                    "type": "CLASS",
                    "meta": {"synonyms": [{"pred": "hasExactSynonym", "val": "radius"}]},
                },
                {"id": T + "2", "lbl": "rod", "type": "CLASS"},
                {"id": "T:3", "lbl": "wheel", "type": "CLASS"},
                {"id": T + "5", "lbl": "stick", "meta": {"deprecated": True}},
            ],
            "logicalDefinitionAxioms": [
                {
                    "definedClassId": T + "1",
                    "genusIds": [T + "2"],
                    "restrictions": [{"propertyId": PART_OF, "fillerId": T + "3"}, None],
                }
            ],
        }
    ]
}

BY = {"created_by_ref": "identity--1", "object_marking_refs": ["marking-definition--1"]}
STIX = {
    "objects": [
        relationship(
            1, "intrusion-set--1", "uses", "malware--1", start_time="2019-03-04T00:00:00Z"
        ),
        relationship(2, "intrusion-set--1", "uses", "malware--2"),
        relationship(3, "intrusion-set--1", "uses", "tool--1"),
        relationship(4, "malware--1", "uses", "attack-pattern--1", modified="2020-01-01T00:00:00Z"),
        relationship(
            4, "malware--1", "uses", "attack-pattern--1", modified="2020-01-01T00:00:00.5Z"
        )
        | {"revoked": True},
        stix("identity", 1, name="Lake CERT"),
        stix("marking-definition", 1),
        stix("intrusion-set", 1, name="Grey Heron", aliases=["Grey Heron", "TG-7"], **BY),
        stix("malware", 1, name="Reed", sample_refs=["file--1"], **BY),
        stix("malware", 2, name="Old Reed", revoked=True),
        stix("tool", 1, name="Rake", x_mitre_deprecated=True),
        stix("file", 1, hashes={"MD5": "abc123"}, name="reed.exe"),
        stix(
            "attack-pattern",
            1,
            name="Phishing",
            kill_chain_phases=[{"kill_chain_name": "mitre-attack", "phase_name": "access"}],
            external_references=[{"source_name": "mitre-attack", "external_id": "T1566"}],
        ),
        *(
            stix("x-mitre-tactic", n, name=name, x_mitre_shortname="access", x_mitre_domains=[d])
            for n, name, d in [(1, "Access", "enterprise-attack"), (2, "Entry", "mobile-attack")]
        ),
        stix("sighting", 1, sighting_of_ref="malware--1", where_sighted_refs=["identity--1"])
        | {"first_seen": "2021-05-06T07:08:09Z", "last_seen": "2021-06-01T00:00:00Z", "count": 3},
    ],
    "type": "bundle",
    "id": "bundle--1",
}

OWNERSHIP = ftm("o", "Ownership", owner="a", asset="c", percentage="25", startDate="2010-02")
FTM = [
    ftm("a", "Person", name=["A. Berg", "Ada Berg"], alias="Addie") | {"caption": "Ada Berg"},
    ftm("b", "Person", firstName="Ben", lastName="Cole"),
    OWNERSHIP | {"caption": "Ownership"},
    ftm("c", "Company", name="Lake Ltd", ownershipAsset=OWNERSHIP, addressEntity="d"),
    ftm("d", "Address", full="1 Quay Road"),
    ftm("e", "Directorship", director="b", organization="c", role="Chair", status="ended"),
    ftm("f", "Family", person="a", relative="b", relationship="father"),
    ftm("g", "Sanction", entity="c", authority="a", program="List 9") | {"caption": "List 9"},
]

GEDCOM = """0 HEAD
1 GEDC
2 VERS 5.5.1
1 CHAR UTF-8
0 @I1@ INDI
1 NAME Åse /Müller/
2 _MARNM Berg
1 SEX F
1 BIRT
2 DATE ABT 1870
2 PLAC Bergen
0 @I2@ INDI
1 NAME Ben /Be
2 CONC rg/
1 BIRT
2 PLAC Bergen
0 @I3@ INDI
1 NAME Cy /Berg/
1 FAMC @F1@
1 ASSO @I6@
2 RELA Godfather
0 @I4@ INDI
1 NAME Di /Berg/
1 FAMC @F1@
2 PEDI adopted
1 ADOP
2 FAMC @F1@
3 ADOP HUSB
0 @I5@ INDI
1 NAME Ed /Berg/
1 FAMC @F1@
2 STAT disproven
0 @I6@ INDI
1 NAME Fay /Lund/
1 FAMS @F2@
0 @I7@ INDI
1 NAME Gus /Lund/
0 @F1@ FAM
1 WIFE @I1@
1 HUSB @I2@
1 CHIL @I3@
1 CHIL @I4@
1 CHIL @I5@
1 CHIL @VOID@
1 DIV
2 DATE 1910
1 MARR
2 DATE 2 MAY 1895
0 @F2@ FAM
1 HUSB @I2@
1 DIV N
1 CHIL @I7@
2 _FREL Step
2 _MREL Natural
0 TRLR
"""

PEOPLE = [{"name": "Ada"}, {"name": "Ben"}, {"name": "Cy"}]

SAMPLES = {
    "yed.graphml": (
        "GraphML",
        YED,
        {"Ada pays Ben Cole", "Cy hires Ada", "Ben Cole knows Cy ~", "Cy is inside Board"},
    ),
    "apoc.graphml": ("GraphML", APOC, {"Ada acted in Dawn"}),
    "mixed.graphml": (
        "GraphML",
        MIXED,
        {
            *("Ada calls Ben", "Cy knows Ben ~"),
            *("Ada takes part in hyperedge h", "Cy takes part in hyperedge h"),
        },
    ),
    "gephi.gexf": ("GEXF", GEXF, {"Ada employs Ben", "Cy knows Ben ~", "Cy links to Ada"}),
    "igraph.gml": ("GML", GML, {"Ben & Co pays Zoë", "Cy is related to Zoë ~"}),
    "yed.gml": ("GML", YED_GML, {"Ben hires Ada", "Ada knows Board ~", "Ben is inside Board"}),
    "d3-by-place.json": (
        "node-link JSON",
        json.dumps({"links": [{"source": 2, "target": 0, "value": 3}], "nodes": PEOPLE}),
        {"Cy is related to Ada ~"},
    ),
    "d3-ids-and-places.json": (
        "node-link JSON",
        json.dumps(
            {
                "nodes": [one | {"id": n} for n, one in enumerate(PEOPLE, 1)],
                "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}],
            }
        ),
        {"Ada is related to Ben ~", "Ben is related to Cy ~"},
    ),
    "d3-simulated.json": (
        "node-link JSON",
        json.dumps(
            {
                "nodes": [{"id": "Ada", "x": 1, "y": 2, "index": 0}, {"id": "Ben"}],
                "links": [{"source": {"id": "Ben"}, "target": {"id": "Ada"}, "type": "sues"}],
            }
        ),
        {"Ben sues Ada"},
    ),
    "direction-last.json": (
        "node-link JSON",
        json.dumps({"nodes": ["Ada", "Ben"], "edges": [["Ben", "Ada"]], "directed": True}),
        {"Ben links to Ada"},
    ),
    "vis.json": (
        "node-link JSON",
        json.dumps(
            {
                "nodes": [{"id": 1, "label": "Ada"}, {"id": 2, "label": "Ben"}],
                "edges": [{"from": 1, "to": 2, "arrows": "from", "label": "pays"}],
            }
        ),
        {"Ben pays Ada"},
    ),
    "graphology.json": (
        "node-link JSON",
        json.dumps(
            {
                "options": {"type": "mixed"},
                "nodes": [
                    {"key": k, "attributes": one} for k, one in zip("abc", PEOPLE, strict=True)
                ],
                "edges": [
                    {"source": "a", "target": "b", "attributes": {"label": "pays", "source": "c"}},
                    {"source": "b", "target": "c", "undirected": True},
                ],
            }
        ),
        {"Ada pays Ben", "Ben is related to Cy ~"},
    ),
    "jgf.json": (
        "node-link JSON",
        json.dumps(
            {
                "graph": {
                    "nodes": {"a": {"label": "Ada"}, "b": {"label": "Ben"}},
                    "edges": [{"source": "a", "target": "b", "relation": "knows"}],
                    "directed": False,
                }
            }
        ),
        {"Ada knows Ben ~"},
    ),
    "desktop.cyjs": (
        "Cytoscape JSON",
        json.dumps(
            {
                "format_version": "1.0",
                "data": {"name": "Network", "SUID": 52},
                "elements": {
                    "nodes": [
                        {"data": {"id": str(n), "SUID": n, "selected": False} | one, "position": {}}
                        for n, one in enumerate(PEOPLE, 61)
                    ],
                    "edges": [
                        {
                            "data": {"id": "70", "source": "62", "target": "61", "SUID": 70}
                            | {"name": "Ben (inhibits) Ada", "interaction": "inhibits"}
                        }
                    ],
                },
            }
        ),
        {"Ben inhibits Ada"},
    ),
    "cytoscape-list.json": (
        "Cytoscape JSON",
        json.dumps(
            [
                {"group": "nodes", "data": {"id": "a", "label": "Ada", "parent": "Board"}},
                {"data": {"id": "Board"}},
                {"data": {"id": "e", "source": "Board", "target": "a", "label": "pays"}},
            ]
        ),
        {"Ada is inside Board", "Board pays Ada"},
    ),
    "kgx.json": (
        "KGX JSON",
        json.dumps(
            {
                "edges": [
                    {"subject": "G:1", "predicate": "biolink:expressed_in", "object": "U:2"}
                    | {"relation": "RO:0002206"},
                    {"subject": "G:1", "predicate": "biolink:part_of", "object": "U:2"}
                    | {"negated": True},
                ],
                "nodes": [
                    {"id": "G:1", "name": "SHH", "category": ["biolink:Gene"]},
                    {"id": "U:2", "name": "limb", "category": ["biolink:AnatomicalEntity"]},
                ],
            }
        ),
        {"SHH is expressed in limb"},
    ),
    "apoc.jsonl": (
        "JSON records",
        lines(
            {"type": "node", "id": "0", "labels": ["Person"], "properties": {"name": "Ada"}},
            {"type": "node", "id": "1", "labels": ["Movie"], "properties": {"title": "Dawn"}},
            {"type": "relationship", "id": "0", "label": "DIRECTED"}
            | {
                "start": {"id": "0"},
                "end": {"id": "1"},
                "properties": {"source": "x", "target": 1},
            },
        ),
        {"Ada directed Dawn"},
    ),
    "toy.obo": (
        "OBO",
        OBO,
        {
            *("spoke is a kind of rod", "spoke is a kind of thing from elsewhere"),
            *("spoke is part of wheel", "wheel is a kind of disc", "wheel has the part tyre"),
            *("wheel touches rod ~", "obsolete rod was replaced by rod"),
        },
    ),
    "toy.json": (
        "OBO Graphs JSON",
        json.dumps(OBO_GRAPHS),
        {"spoke is a kind of rod", "spoke is part of wheel"},
    ),
    "bundle.json": (
        "STIX",
        json.dumps(STIX, indent=1),
        {
            *("Grey Heron uses Reed", "Reed has the sample reed.exe"),
            *("Phishing serves the tactic Access", "Reed was sighted by Lake CERT"),
        },
    ),
    "entities.ftm.json": (
        "FollowTheMoney",
        lines(*FTM),
        {
            *("Ada Berg owns Lake Ltd", "Ben Cole is director of Lake Ltd"),
            *("Ada Berg is a relative of Ben Cole ~", "Lake Ltd has the address 1 Quay Road"),
            "List 9 concerns Lake Ltd",
        },
    ),
    "tree.ged": (
        "GEDCOM",
        GEDCOM,
        {
            *("Åse Müller married Ben Berg ~", "Fay Lund formed a family with Ben Berg ~"),
            *("Cy Berg is a child of Åse Müller", "Cy Berg is a child of Ben Berg"),
            *("Di Berg was adopted by Ben Berg", "Di Berg is in the family of Åse Müller"),
            *("Gus Lund is a child of Fay Lund", "Gus Lund is a stepchild of Ben Berg"),
            "Fay Lund is an associate of Cy Berg",
        },
    ),
}
