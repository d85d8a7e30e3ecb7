"""Claims, their verdicts, and the page that holds them."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from scripts.reference import markdown_table

_INTRODUCTION = """What each source claims, what Walkscope measures, and whether the claim holds. `make reproduce` runs
the experiments through the library and writes this page, verdicts included. Every run has a fixed seed.
 “Clearly” means that two 95% intervals lie apart. Weights are ignored throughout."""
_GRAPHS = """`WALKSCOPE_DATASETS` names a folder with these files. They are not part of the project."""
_FILES = [
    (
        "`community/{karate,dolphins,football,eurosis}.gml`",
        "Zachary; Lusseau et al.; Girvan and Newman; the EuroSiS web mapping study. GML by V. Ivashkin",
    ),
    (
        "`lists/interactome.txt.gz`, `lists/diseases.tsv.gz`, `lists/gene-symbols.tsv.gz`",
        "Menche et al. and BioGRID, compiled by Agrawal, Zitnik and Leskovec; DisGeNET's curators, a disease and its "
        "genes a row; HGNC",
    ),
    (
        "`lists/{amazon,dblp}-{edges,communities}.txt.gz`",
        "SNAP (Yang and Leskovec), as cut by Wu et al. 2022: a community a row",
    ),
    ("`lists/cora-{edges,nodes}.csv`", "McCallum et al.; Sen et al. The column `truth` has the topic"),
    (
        "`meshes/{teapot,torus}-{edges,nodes}.csv`",
        "The trimesh models (M. Dawson-Haggerty): `source,target`, and `id` with angle-weighted normals `nx,ny,nz`",
    ),
    (
        "`snap/ca-GrQc.txt`, `snap/{ca-HepTh,email-Enron,facebook_combined,p2p-Gnutella05}.txt.gz`",
        "The Stanford Large Network Dataset Collection (Leskovec et al.)",
    ),
]


@dataclass(frozen=True)
class Claim:
    """What a source says, and where. `cases` says whether each case passed `test`."""

    text: str
    test: str
    cases: Mapping[str, bool]

    @property
    def verdict(self) -> str:
        failed = [case for case, passed in self.cases.items() if not passed]
        if len(failed) == len(self.cases):
            return "**Does not hold**"
        return f"**In part**: not for {'; '.join(failed)}" if failed else "**Holds**"


@dataclass(frozen=True)
class Experiment:
    title: str
    setting: str
    tables: Sequence[str]
    # Empty where the experiment is this project's own.
    claims: Sequence[Claim] = ()

    def text(self) -> str:
        rows = [(claim.text, claim.test, claim.verdict) for claim in self.claims]
        verdicts = [table(["Claim", "Test", "Verdict"], rows)] if rows else []
        return "\n\n".join([f"### {self.title}", _paragraph(self.setting), *self.tables, *verdicts])


@dataclass(frozen=True)
class Section:
    title: str
    citation: str
    experiments: Sequence[Experiment]

    def text(self) -> str:
        experiments = (experiment.text() for experiment in self.experiments)
        return "\n\n".join([f"## {self.title}", _paragraph(self.citation), *experiments])

    def score(self) -> list[object]:
        """A link, and how many claims hold, hold in part and do not hold."""
        cases = [claim.cases.values() for experiment in self.experiments for claim in experiment.claims]
        whole, some = sum(map(all, cases)), sum(map(any, cases))
        return [f"[{self.title}](#{self.title.lower().replace(' ', '-')})", whole, some - whole, len(cases) - some]


def page(sections: Sequence[Section]) -> str:
    judged = [section for section in sections if any(experiment.claims for experiment in section.experiments)]
    scores = table(["Claims that", "hold", "hold in part", "do not hold"], (section.score() for section in judged))
    opening = ["# Evidence", _paragraph(_INTRODUCTION), scores]
    closing = ["## The graphs", _paragraph(_GRAPHS), table(["Files", "Credit"], _FILES)]
    return "\n\n".join([*opening, *(section.text() for section in sections), *closing]) + "\n"


def table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    return markdown_table(list(header), ([_cell(value) for value in row] for row in rows))


def by_case(corner: str, cases: Mapping[str, Mapping[str, object]]) -> str:
    """A column for each case, and a row for each thing measured. A case may lack some."""
    names = dict.fromkeys(name for measured in cases.values() for name in measured)
    return table([corner, *cases], ([name, *(measured.get(name, "") for measured in cases.values())] for name in names))


def named(by_method: Mapping[str, object]) -> dict[str, object]:
    """With the methods' names set as code."""
    return {f"`{method}`": value for method, value in by_method.items()}


def _cell(value: object) -> str:
    if isinstance(value, int):
        return f"{value:,}"
    if not isinstance(value, float):
        return str(value)
    if np.isnan(value):
        return "not reached"
    if abs(value) >= 100:
        return f"{value:,.0f}"
    return f"{value:.{2 - int(np.floor(np.log10(abs(value))))}f}" if value else "0"


def _paragraph(text: str) -> str:
    return textwrap.fill(" ".join(text.split()), 120, break_on_hyphens=False, break_long_words=False)
