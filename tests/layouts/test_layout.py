from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import distance

import sampler_core
from sampler_core.errors import Cancelled
from sampler_core.layouts import embedding, shapes
from sampler_core.layouts.packing import pack_discs
from sampler_core.layouts.placing import lay_out, place
from sampler_core.layouts.repulsion import repel
from sampler_core.layouts.ties import rows_by_strength
from sampler_core.progress import unwatched
from tests.support.layouts import REFERENCE_KEPT, neighbours_kept, share_beside_their_own


def positions_of(graph, **options):
    ends = np.array(nx.convert_node_labels_to_integers(graph).edges, np.int32).reshape(-1, 2)
    return lay_out(len(graph), ends[:, 0], ends[:, 1], **options)


def test_repulsion_is_near_the_sum_over_all_pairs():
    random = np.random.default_rng(1)
    positions, masses = random.normal(size=(800, 2)), random.uniform(1, 5, 800)
    positions[:20] = positions[0]  # more on one spot than a leaf holds
    forces = np.empty_like(positions)
    repel(positions, masses, np.arange(800, dtype=np.int32), 1e-6, forces)
    apart = positions[:, None] - positions
    exact = masses[:, None] * (apart * (masses / ((apart**2).sum(axis=2) + 1e-6))[..., None]).sum(axis=1)
    assert np.linalg.norm(forces - exact) < 0.03 * np.linalg.norm(exact)


@pytest.mark.parametrize(
    "graph",
    [
        nx.empty_graph(1),
        nx.empty_graph(40),
        nx.Graph([(0, 0), (1, 2)]),
        nx.path_graph(3),
        nx.path_graph(50),
        nx.star_graph(200),
        nx.wheel_graph(400),
        nx.complete_bipartite_graph(3, 400),
        nx.gnm_random_graph(2000, 900, seed=1),
        nx.complete_graph(30),
        nx.complete_bipartite_graph(2, 40),
        nx.balanced_tree(3, 4),
        nx.gnm_random_graph(300, 200, seed=1, directed=True),
    ],
    ids=str,
)
def test_every_node_has_a_spot_of_its_own_and_keeps_it(graph):
    positions = positions_of(graph)
    assert np.isfinite(positions).all()
    assert distance.pdist(positions).min(initial=1) > 0.05
    assert np.array_equal(positions, positions_of(graph))


def test_a_ring_is_round():
    positions = positions_of(nx.cycle_graph(60))
    radii = np.linalg.norm(positions - positions.mean(axis=0), axis=1)
    assert radii.min() > 0.9 * radii.max()


def test_a_lattice_unfolds():
    lattice = nx.grid_2d_graph(20, 20)
    true_distances = distance.pdist(np.array(lattice.nodes))
    assert np.corrcoef(distance.pdist(positions_of(lattice)), true_distances)[0, 1] > 0.97


def test_conferences_show_as_groups(datasets):
    football = nx.read_gml(datasets / "community/football.gml")
    conferences = np.array([conference for _, conference in football.nodes(data="gt")])
    positions = positions_of(football)
    assert share_beside_their_own(positions, conferences, 1) > 0.8
    assert share_beside_their_own(np.random.default_rng(1).permutation(positions), conferences, 1) < 0.3


def test_components_keep_to_themselves():
    parts = [nx.karate_club_graph(), nx.grid_2d_graph(6, 6), *[nx.complete_graph(4)] * 20, *[nx.path_graph(2)] * 20]
    positions = positions_of(nx.disjoint_union_all(parts))
    owners = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    for owner in range(len(parts)):
        own, others = positions[owners == owner], positions[owners != owner]
        assert distance.cdist(own, others).min() > 1


@pytest.mark.parametrize("radii", [[5, 5], [50, 1], [1] * 2000, [30, 29, 3, *[0.7] * 100]])
def test_discs_pack_closely_without_overlap(radii):
    radii = np.array(radii, float)
    centres = pack_discs(radii)
    gaps = distance.cdist(centres, centres) - radii - radii[:, None]
    assert gaps[~np.eye(len(radii), dtype=bool)].min() >= -1e-9
    box = (centres + radii[:, None]).max(axis=0) - (centres - radii[:, None]).min(axis=0)
    assert np.pi * (radii**2).sum() > 0.35 * box.prod()


def test_progress_rises_and_can_cancel():
    shares = []

    def watch(share):
        shares.append(share)
        if share > 0.3:
            raise Cancelled

    with pytest.raises(Cancelled):
        positions_of(nx.grid_2d_graph(45, 45), progress=watch)
    assert len(shares) > 1
    assert shares == sorted(shares)


@pytest.mark.parametrize(("file", "reference"), REFERENCE_KEPT.items())
def test_real_graphs_keep_their_neighbours(datasets, file, reference):
    graph = sampler_core.read_graph(datasets / file)
    assert neighbours_kept(graph, sampler_core.layout(graph), most_nodes=1000) > reference - 0.04


def test_blocks_show_at_once_and_have_the_same_places_on_any_number_of_threads(monkeypatch):
    monkeypatch.setattr(embedding, "_FEWEST_NODES_A_THREAD", 500)
    graph = sampler_core.generate("blocks", nodes=3000, blocks=10, degree=20, mixing=0.2, seed=1)
    blocks, positions = graph.columns["block"].codes, sampler_core.layout(graph, threads=1)
    assert share_beside_their_own(positions, blocks) > 0.95
    assert share_beside_their_own(place(graph, rough=True), blocks) > 0.9
    assert np.array_equal(positions, sampler_core.layout(graph, threads=3))


def test_weighed_rows_hold_only_neighbours_and_leave_out_a_bridge():
    graph = sampler_core.Graph.from_networkx(nx.barbell_graph(6, 0))
    offsets, targets = rows_by_strength(graph.offsets, graph.targets, unwatched)
    assert offsets[-1] == len(targets)
    for node, row in enumerate(np.split(targets, offsets[1:-1])):
        assert set(row.tolist()) == set(range(6) if node < 6 else range(6, 12)) - {node}


def test_groups_that_hubs_draw_into_one_cloud_are_parted_on_any_number_of_threads(monkeypatch):
    monkeypatch.setattr(embedding, "_FEWEST_NODES_A_THREAD", 500)
    groups, random = np.arange(1600) // 20, np.random.default_rng(1)
    network = nx.planted_partition_graph(80, 20, 0.3, 0, seed=1)
    network.add_edges_from((1600 * random.random((16_000, 2)) ** [1, 4]).astype(int).tolist())
    graph = sampler_core.Graph.from_networkx(network)
    positions = sampler_core.layout(graph, threads=1)
    assert np.array_equal(positions, sampler_core.layout(graph, threads=3))
    monkeypatch.setattr(shapes, "_MOST_EDGES_WEIGHED", 0)
    plain = sampler_core.layout(graph)
    assert share_beside_their_own(positions, groups) > 0.75 > 0.5 > share_beside_their_own(plain, groups)


def test_a_lattice_too_large_for_forces_still_unfolds():
    lattice = nx.grid_2d_graph(150, 150)
    some = np.arange(0, len(lattice), 71)
    true_distances = distance.pdist(np.array(lattice.nodes)[some])
    assert np.corrcoef(distance.pdist(positions_of(lattice)[some]), true_distances)[0, 1] > 0.97


def test_coordinates_are_kept():
    ring, given = sampler_core.generate("ring", nodes=20), np.random.default_rng(1).random((20, 2))
    assert np.array_equal(sampler_core.layout(replace(ring, positions=given)), given)
