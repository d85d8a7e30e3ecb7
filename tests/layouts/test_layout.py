import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree, distance

from sampler_core.errors import Cancelled
from sampler_core.layouts.packing import pack_discs
from sampler_core.layouts.placing import lay_out
from sampler_core.layouts.repulsion import repel


def positions_of(graph, **options):
    ends = np.array(nx.convert_node_labels_to_integers(graph).edges, np.int32).reshape(-1, 2)
    return lay_out(len(graph), ends[:, 0], ends[:, 1], **options)


def share_beside_their_own(positions, groups):
    return np.mean(groups[KDTree(positions).query(positions, 2)[1][:, 1]] == groups)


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
    assert share_beside_their_own(positions, conferences) > 0.8
    assert share_beside_their_own(np.random.default_rng(1).permutation(positions), conferences) < 0.3


def test_components_keep_to_themselves():
    parts = [nx.karate_club_graph(), nx.grid_2d_graph(6, 6), *[nx.complete_graph(4)] * 20, *[nx.path_graph(2)] * 20]
    positions = positions_of(nx.disjoint_union_all(parts))
    owners = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    for owner in range(len(parts)):
        own, others = positions[owners == owner], positions[owners != owner]
        assert distance.cdist(own, others).min() > 1


@pytest.mark.parametrize("radii", [[5, 5], [50, 1], [1] * 300, [30, 29, 3, *[0.7] * 100]])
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
