"""Reid et al.: repelling walkers for PageRank, kernels and graphlets."""

from reproduce.measuring import COMMUNITIES, clearly_below, community, figures, public_graph, run, values
from reproduce.page import Claim, Experiment, Section, by_case, named

IID, ANTITHETIC, REPELLING, BOTH = COUPLINGS = ("independent", "antithetic", "repelling", "repelling-antithetic")
# Table 2: independent and repelling walkers.
TABLE_2 = {
    "karate": (0.0124, 0.0115),
    "dolphins": (0.00686, 0.00651),
    "football": (0.00385, 0.00376),
    "eurosis": (0.000342, 0.000335),
}
# Table 1, in the order of COUPLINGS.
TABLE_1 = {"teapot": (0.0331, 0.0322, 0.0224, 0.0215), "torus": (0.000506, 0.000482, 0.000180, 0.000181)}


def section() -> Section:
    citation = """Reid, Berger, Choromanski and Weller, *Repelling Random Walks*, for
    [`pagerank`](analyses/pagerank.md), [`kernel`](analyses/kernel.md) and [`graphlets`](analyses/graphlets.md)."""
    return Section("Repelling walks", citation, [pagerank(), kernels(), meshes(), graphlets()])


def pagerank() -> Experiment:
    repeats, errors, cells, gains = 10_000, {}, {}, {}
    for name, (paper_iid, paper_repelling) in TABLE_2.items():
        graph, setting = community(name), {"restart": 0.3, "walkers": 2, "repeats": repeats}
        ends = run("pagerank", graph, methods=[IID, REPELLING, BOTH], estimator="endpoint", **setting)
        paths = run("pagerank", graph, methods=[BOTH], **setting | {"repeats": repeats // 10})
        errors[name], ours = figures(ends, "squared_error"), values(ends, "squared_error")
        gains[name] = (1 - ours[REPELLING] / ours[IID], 1 - paper_repelling / paper_iid)
        cells[name] = named(ours) | {
            "both, counting every visit (the default)": values(paths, "squared_error")[BOTH],
            "Table 2, independent": paper_iid,
            "Table 2, repelling": paper_repelling,
            "Gain from repelling, ours / Table 2": "{:.1%} / {:.1%}".format(*gains[name]),
        }
    claims = [
        Claim(
            "Table 2 gives the L2 norm of the error",
            "The root of our figure for `independent` is within 5% of it",
            {name: abs(errors[name][IID].value ** 0.5 / TABLE_2[name][0] - 1) < 0.05 for name in errors},
        ),
        Claim(
            "Table 2's errors for independent walkers, read as squares",
            "Ours is within 5%",
            {name: abs(errors[name][IID].value / TABLE_2[name][0] - 1) < 0.05 for name in errors},
        ),
        Claim(
            "Repelling walkers do better (section 4)",
            "`repelling` is clearly under `independent`",
            {name: clearly_below(error[REPELLING], error[IID]) for name, error in errors.items()},
        ),
        Claim(
            "They gain as much as in Table 2",
            "Our gain is three quarters of the paper's at least",
            {name: ours >= 0.75 * paper for name, (ours, paper) in gains.items()},
        ),
    ]
    text = f"Two walkers from each node, `restart` 0.3, counting where they halt; {repeats:,} repeats."
    return Experiment("PageRank", text, [by_case("`squared_error`", cells)], claims)


def kernels() -> Experiment:
    errors, cells = {}, {}
    for name in COMMUNITIES:
        result = run("kernel", community(name), sigma=0.1, methods=COUPLINGS, repeats=100)
        wide = values(run("kernel", community(name), sigma=1, methods=[IID, BOTH], repeats=100), "relative_error")
        errors[name], ours = figures(result, "relative_error"), values(result, "relative_error")
        cells[name] = named(ours) | {
            "Both over independent": ours[BOTH] / ours[IID],
            "The same at σ = 1 (the default)": wide[BOTH] / wide[IID],
        }
    claims = [
        Claim(
            "Repulsion gains much more than antithetic halting (section 3.1)",
            "`repelling` is clearly under `antithetic`",
            {name: clearly_below(error[REPELLING], error[ANTITHETIC]) for name, error in errors.items()},
        ),
        Claim(
            "Both together are best (Figure 2)",
            "Clearly under each of the others",
            {name: all(clearly_below(e[BOTH], e[other]) for other in COUPLINGS[:3]) for name, e in errors.items()},
        ),
        Claim(
            "With 16 walkers the error is often halved (section 3.1)",
            "Both over independent is under 0.55",
            {name: error[BOTH].value < 0.55 * error[IID].value for name, error in errors.items()},
        ),
    ]
    text = """The Laplacian kernel of order 2 at σ = 0.1 and `halt` 0.5; 100 repeats. We use two sets of 16 walkers,
    where the paper uses one set twice."""
    return Experiment("Kernels", text, [by_case("`relative_error`", cells)], claims)


def meshes() -> Experiment:
    errors, cells = {}, {}
    for name, paper in TABLE_1.items():
        graph = public_graph(f"meshes/{name}-edges.csv", f"meshes/{name}-nodes.csv")
        result = run("kernel", graph, predict=["nx", "ny", "nz"], sigma=0.1, methods=["exact", *COUPLINGS], repeats=100)
        errors[name] = values(result, "angular_error")
        for case, found in ((name, errors[name]), (f"{name}, Table 1", dict(zip(COUPLINGS, paper, strict=True)))):
            cells[case] = named(found) | {"Independent over repelling": found[IID] / found[REPELLING]}
    claims = [
        Claim(
            "The errors of Table 1",
            "None of ours is more than 15% above",
            {
                name: all(errors[name][method] <= 1.15 * error for method, error in zip(COUPLINGS, paper, strict=True))
                for name, paper in TABLE_1.items()
            },
        ),
        Claim(
            "Repulsion improves the predictions (section 3.2)",
            "`repelling` is under `independent`, on the same held-out nodes",
            {name: error[REPELLING] < error[IID] for name, error in errors.items()},
        ),
        Claim(
            "On the torus it cuts the error almost threefold (section 3.2)",
            "By 2.5 times at least",
            {"torus": errors["torus"][IID] >= 2.5 * errors["torus"][REPELLING]},
        ),
    ]
    text = "The same kernel predicts the normals of 5% of a mesh's vertices from the rest; 100 repeats."
    return Experiment("Missing values", text, [by_case("`angular_error`", cells)], claims)


def graphlets() -> Experiment:
    repeats, errors, cells = 50_000, {}, {}
    for name in COMMUNITIES:
        setting = {"methods": [IID, REPELLING], "repeats": repeats}
        result = run("graphlets", community(name), start="uniform", **setting)
        errors[name], ours = figures(result, "squared_error"), values(result, "squared_error")
        usual = values(run("graphlets", community(name), **setting), "squared_error")
        cells[name] = named(ours) | {
            "Gain from repelling": f"{1 - ours[REPELLING] / ours[IID]:.1%}",
            "The same from starts by degree (the default)": f"{1 - usual[REPELLING] / usual[IID]:.1%}",
        }
    claims = [
        Claim(
            "Repelling walkers consistently do better (section 5)",
            "`repelling` is clearly under `independent`",
            {name: clearly_below(error[REPELLING], error[IID]) for name, error in errors.items()},
        ),
        Claim(
            "On some graphs the gain is large (section 5)",
            "A quarter on any of these four. The paper has four more",
            {"any": any(error[REPELLING].value <= 0.75 * error[IID].value for error in errors.values())},
        ),
    ]
    text = f"The triangle concentration from 16 walks of 16 nodes that leave one uniform start; {repeats:,} repeats."
    return Experiment("Graphlets", text, [by_case("`squared_error`", cells)], claims)
