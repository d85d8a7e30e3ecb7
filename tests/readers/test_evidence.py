"""Tables laid out as real tools and collections write them, filled with made-up values."""

import json
import random
from string import Formatter

import pytest

from sampler_core.readers.reading import read

ROWS = 200


def table(header, row, *, nodes=60, order=None):
    """In `row`, {s} and {t} are the ends, {n} counts the rows, and the other fields are drawn below."""
    rng = random.Random(1)
    lines = []
    pairs = [tuple(sorted(rng.sample(range(1, nodes + 1), 2))) for _ in range(ROWS)]
    pairs = [pair[:: rng.choice((1, -1))] for pair in dict.fromkeys(pairs)]
    for number, (source, target) in enumerate(sorted(pairs, key=order) if order else pairs):
        fields = {
            **{"s": source, "t": target, "n": number, "sg": source % 4, "tg": target % 4, "tick": 20 * (number // 3)},
            **{"sw": word(source), "tw": word(target), "S": word(source).upper(), "T": word(target).upper()},
            "item": rng.randint(1, 2 * nodes),
            "few": rng.randint(1, 5),
            "many": rng.randint(1, 900),
            "x": f"{rng.random():.3f}",
            "bit": rng.randint(0, 1),
            "epoch": rng.randrange(1_500_000_000, 1_600_000_000),
            "date": f"2020-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}",
            "w": word(rng.randrange(5)),
            "text": f"{word(rng.randrange(500))} {word(rng.randrange(500))}",
            "rare": rng.choice(["-"] * 9 + [f"{rng.random():.2f}"]),
            "status": rng.choice([200, 200, 301, 404]),
        }
        lines.append(Formatter().vformat(row, (), fields))
    return "\n".join([*([header] if header else []), *lines, ""])


def word(number):
    return "".join("bdfgklmnprstvz"[number // 14**place % 14] + "aeiou"[(number + place) % 5] for place in range(3))


# The header, a row, and the source, target and weight that must be chosen without a doubt.
CLEAR = {
    "crawler": (
        "Type,Source,Destination,Size (Bytes),Alt Text,Anchor,Status Code,Follow,Target,Link Origin",
        "Hyperlink,https://a.example/{sw},https://a.example/{tw},{t}73,,{text},{status},true,_blank,HTML",
        "Source|Destination|",
    ),
    "crawler, newer": (
        "Type,From,To,Anchor Text,Size,Status Code,Target",
        "Hyperlink,https://a.example/{sw},https://a.example/{tw},{text},{many},{status},",
        "From|To|",
    ),
    "backlinks to one page": (
        "Referring page title,Referring page URL,Language,Domain rating,UR,Target URL,Anchor,First seen",
        "{text},https://{sw}.example/{n},en,{s},{few},https://mine.example/,{text},{date}",
        "Referring page URL|Target URL|",
    ),
    "backlinks with titles": (
        "Page ascore,Source title,Source url,Target url,Anchor,External links",
        "{s},{text},https://{sw}.example/{n},https://mine.example/{w},{text},{many}",
        "Source url|Target url|",
    ),
    "contacts": ("", "{tick}\t{s}\t{t}\tclass{sg}\tclass{tg}", "2|3|"),
    "contacts since 1970": ("", "1385{tick:06} {s} {t}", "2|3|"),
    "contacts with a header": ("t,i,j,Ci,Cj", "{tick},{s},{t},c{sg},c{tg}", "i|j|"),
    "layers": ("", "1 {s} {t} 1", "2|3|"),
    "routes": ("", "{w},{many},{S},{s}0,{T},{t}0,,0,CR2 738", "3|5|"),
    "flights": (
        "year,month,day,dep_time,arr_time,carrier,flight,tailnum,origin,dest,air_time,distance",
        "2013,{few},{few},{many},{many},{w},{many},N{many}UA,{S},{T},{many},{many}",
        "origin|dest|",
    ),
    "flights with ids and states": (
        "FL_DATE,ORIGIN_AIRPORT_ID,ORIGIN,ORIGIN_STATE_ABR,DEST_AIRPORT_ID,DEST,DEST_STATE_ABR,DEP_DELAY",
        "{date},10{s:03},{S},S{sg},10{t:03},{T},S{tg},{few}",
        "ORIGIN|DEST|",
    ),
    "bicycles": (
        "ride_id,rideable_type,started_at,ended_at,start_station_name,start_station_id,end_station_name,end_station_id,"
        "start_lat,start_lng,end_lat,end_lng",
        "F{n}A,{w},{date} 10:00,{date} 10:20,{sw} St,{s},{tw} St,{t},40.{s}1,-73.{s}1,40.{t}1,-73.{t}1",
        "start_station_name|end_station_name|",
    ),
    "taxis": (
        "VendorID,pickup_datetime,dropoff_datetime,passenger_count,trip_distance,PULocationID,DOLocationID,fare_amount",
        "{bit},{date},{date},{few},{x},{s},{t},{x}",
        "PULocationID|DOLocationID|",
    ),
    "trade with partners": (
        "Year,Trade Flow,Reporter Code,Reporter,Partner Code,Partner,Commodity Code,Amount",
        "2019,Export,{s},{sw},{t},{tw},TOTAL,{many}000",
        "Reporter|Partner|Amount",
    ),
    "mail": (
        "Message-ID,Date,From,To,Cc,Subject",
        "<{n}.x@mail.example>,{date},{sw}@a.example,{tw}@a.example,,{text}",
        "From|To|",
    ),
    "packets": (
        "No.,Time,Source,Destination,Protocol,Length",
        "{n},{x},10.0.0.{s},10.0.0.{t},{w},{many}",
        "Source|Destination|",
    ),
    "flows": (
        "src_ip,src_port,dst_ip,dst_port,proto",
        "10.0.0.{s},{many},10.0.0.{t},{many},{w}",
        "src_ip|dst_ip|",
    ),
    "payments": (
        "step,type,amount,nameOrig,oldbalanceOrg,nameDest,oldbalanceDest,isFraud",
        "{few},{w},{x},C{s}77,{x},C{t}77,{x},{bit}",
        "nameOrig|nameDest|amount",
    ),
    "matches": (
        "date,home_team,away_team,home_score,away_score,city",
        "{date},{sw},{tw},{few},{few},{w}",
        "home_team|away_team|",
    ),
    "BioGRID": (
        "#BioGRID Interaction ID\tEntrez Gene Interactor A\tEntrez Gene Interactor B\tBioGRID ID Interactor A\t"
        "BioGRID ID Interactor B\tOfficial Symbol Interactor A\tOfficial Symbol Interactor B\tExperimental System\t"
        "Organism ID Interactor A\tOrganism ID Interactor B\tScore",
        "{n}3\t{s}\t{t}\t112{s:03}\t112{t:03}\t{S}\t{T}\t{w}\t9606\t9606\t{rare}",
        "Entrez Gene Interactor A|Entrez Gene Interactor B|",
    ),
    "MITAB without a header": (
        "",
        "uniprotkb:P{s}\tuniprotkb:P{t}\tintact:EBI-{s}\tintact:EBI-{t}\tpsi-mi:{w}\ttaxid:9606\ttaxid:9606",
        "1|2|",
    ),
    "STRING": (
        "protein1 protein2 coexpression combined_score",
        "9606.E{s} 9606.E{t} {bit} {many}",
        "protein1|protein2|combined_score",
    ),
    "regulators": ("", "{S}\t{T}\tActivation\t{many}4567", "1|2|"),
    "Neo4j import": (
        ":START_ID,role,:END_ID,:TYPE,weight:float",
        "{s},{text},{t},KNOWS,{x}",
        ":START_ID|:END_ID|weight:float",
    ),
    "citations": ("oci,citing,cited,creation,timespan", "02{n}-9,10.1/{sw},10.1/{tw},{date},P{few}Y", "citing|cited|"),
    "triples": ("", "/m/{sw}\t/film/{w}\t/m/{tw}", "1|3|"),
    "roads": (
        "link_id,from_node_id,to_node_id,length,lanes",
        "{n},{s},{t},{x},{few}",
        "from_node_id|to_node_id|length",
    ),
    "numbered roads": ("", "{n} {s} {t} {x}", "2|3|4"),
    "Gephi in Spanish": ("Origen,Destino,Tipo,Id,Label,Peso", "{s},{t},No dirigida,{n},,{few}", "Origen|Destino|Peso"),
    "ends with kinds": ("source_type,target_type,source,target", "k{sg},k{tg},{sw},{tw}", "source|target|"),
    "a target that is a class": ("user,friend,source,target", "{sw},{tw},{w},{bit}", "user|friend|"),
    "reviews": (
        "review_id,user_id,business_id,stars,date",
        "r{n}x,u{sw},b{item}x,{few},{date}",
        "user_id|business_id|stars",
    ),
    "genes and diseases": (
        "geneId,geneSymbol,diseaseId,diseaseName,score",
        "{s},{S},C00{item},disease {item},{x}",
        "geneId|diseaseId|score",
    ),
    "timetable": ("trip_id,arrival_time,stop_id,stop_sequence", "T{s},10:{s:02}:00,{t},{few}", "trip_id|stop_id|"),
    "unknown words": ("wer,wen,wann", "{sw},{tw},{date}", "wer|wen|"),
}


def chosen(reading):
    return "|".join(reading.preview["options"][f"{role}_column"] or "" for role in ("source", "target", "weight"))


@pytest.mark.parametrize("order", [None, lambda pair: pair[1]], ids=["mixed", "sorted"])
@pytest.mark.parametrize("name", CLEAR)
def test_clear_choice(saved, name, order):
    header, row, columns = CLEAR[name]
    reading = read(saved(table(header, row, order=order)))
    assert (chosen(reading), reading.graph.doubts) == (columns, ())


@pytest.mark.parametrize("text", ["id,parent\n2,1\n3,1\n4,2\n", "a b 1\nb a 2\na b 3\nb a 4\n", "a b\nc d\nd e\ne c\n"])
def test_a_tiny_clean_table_raises_no_doubt(saved, text):
    reading = read(saved(text))
    assert (chosen(reading)[:3] in ("1|2", "id|"), reading.graph.doubts) == (True, ())


@pytest.mark.parametrize(
    ("header", "row", "directed"),
    [
        ("cited,citing", "{s},{t}", True),
        (":START_ID(Person),:END_ID(Person)", "{s},{t}", True),
        ("Source url,Target url", "https://a.example/{s},https://b.example/{t}", True),
        ("Source,Target,Typ", "{s},{t},Gerichtet", True),
        ("Source,Target,Type", "{s},{t},Non orienté\n{t},{s},Non orienté\n{s},{n},Non orienté", False),
        ("Источник,Цель,Тип", "{s},{t},Ориентированное", True),
        ("Source,Target,Type", "{s},{t},有向的", True),
        ("", "a:{s}\ta:{t}\tpsi-mi:x\na:{t}\ta:{s}\tpsi-mi:x\na:{s}\ta:{n}\tpsi-mi:x", False),
    ],
)
def test_a_stated_direction_settles_it(graph_of, header, row, directed):
    graph = graph_of(table(header, row))
    assert graph.directed == directed
    assert not any("guess" in note for note in graph.notes)


@pytest.mark.parametrize(
    ("header", "row", "first"),
    [
        ("user_id,item_id,rating", "{s},{item},{few}", "user"),
        ("paper,author", "{s},{item}", "paper"),
        (":START_ID(Wine),:END_ID(Cellar)", "{s},{item}", "wine"),
        ("user_id,friend_id", "{s},{t}", None),
        ("employee_id,manager_id", "{s},{t}", None),
        ("product_id,also_bought_id", "{s},{t}", None),
        ("user_id,item_id", "{s},{item}000", None),
    ],
)
def test_two_kinds_of_node_stay_apart_where_their_numbers_collide(graph_of, header, row, first):
    graph = graph_of(table(header, row))
    assert not graph.doubts
    assert graph.labels[0].split()[0] == first if first else graph.labels[0].isdigit()
    assert ("mode" in graph.columns) == bool(first)


@pytest.mark.parametrize(
    ("text", "words", "other"),
    [
        (table("", "{s}\t{item}\t{few}\t{epoch}", nodes=20), "two kinds of node", {"two_mode": False}),
        (table("cask_id,taster_id", "{s},{item}", nodes=20), "two kinds of node", {"two_mode": False}),
        (
            table("name,company,city", "{sw},x{tw},y{item}x"),
            "may lead from “company” to “city”",
            {"source_column": "company", "target_column": "city"},
        ),
        (table("source,target,value", "{s},{t},{bit}"), "zeros would delete", {"weight_column": "value"}),
        (table("source,target,weight", "{s},{t},{bit}"), "zeros delete", {"weighted": False}),
        (table("source,target,reply", "{s},{t},{few}7"), "look like codes", {"weight_column": "reply"}),
        (table("source,target,trasse", "{s},{t},{few}"), "may be codes", {"weighted": False}),
        ("wer,wen\nann,bob\nbob,cy\ncy,ann\n", "Line 1 was kept as an edge", {"header": True}),
        ("34 3\n1 2\n2 3\n3 33\n", "may be the counts", {"skip_lines": 1}),
        ("a,b;c\nd,e;f\n", "every row has “,” too", {"separator": "comma"}),
        ("source,target\n1,2.0\n2,3.0\n", "“2.0” in one column and “2” in the other", {}),
        ("a\tb\nc\t-\n", "“-” was read as a node", {}),
        ("a\tb,c\nb\tc\n", "“b,c” was read as one node", {}),
        ("1,Ann\n2,Bob\n3,Cy\n", "looks like a node table", {}),
        (table("who,when", "{sw},{date}"), "“when” looks like times", {}),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_doubt_names_the_other_reading_and_its_options_end_it(saved, text, words, other):
    (doubt,) = json.loads(json.dumps(read(saved(text)).preview))["doubts"]
    assert words in doubt["text"]
    assert doubt["options"] == other
    if other:
        assert not read(saved(text), other).graph.doubts
