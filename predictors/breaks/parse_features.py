"""What a constituent tree says of each juncture (Read and Cox 2007, sections 8 and 8.1)."""

from predictors.document import Sentence
from predictors.learners.rules import Value
from predictors.text.bracketed import fit_tree
from predictors.text.constituents import Tree, project

NAMES = ("K0", "K1", "K2", "K3", "K0A", "K2A", "LPS", "PD", "PDD", "DNW")
_MAJOR = ("NP", "VP", "PP", "ADJP", "ADVP")


def parse_features(sentence: Sentence) -> list[dict[str, Value]]:
    """The features after each spoken word, from the sentence's own tree or else its parse."""
    if sentence.tree:
        tree, leaves = fit_tree(sentence.tree, sentence.words)
        if tree[0].stop:
            features = _after_leaves(tree)
            return [features[i] for i, w in zip(leaves, sentence.words, strict=True) if w.form]
    return _after_leaves(project(sentence.words))


def _after_leaves(tree: Tree) -> list[dict[str, Value]]:
    """As in Table 9, depth counts the nodes from the top to the tag, and size counts words too."""
    leaves = tree[0].stop
    depths: list[int] = []
    dominated = [0] * len(tree)
    leaf_depth = [0] * (leaves + 1)
    ending: dict[int, int] = {}
    starting: dict[int, int] = {}
    above: list[int] = []
    for node, phrase in enumerate(tree):
        while above and tree[above[-1]].stop <= phrase.start:
            above.pop()
        for ancestor in above:
            dominated[ancestor] += 1
        above.append(node)
        depths.append(len(above))
        dominated[node] += phrase.stop - phrase.start
        leaf_depth[phrase.start] = len(above)
        ending.setdefault(phrase.stop, node)
        starting.setdefault(phrase.start, node)

    features: list[dict[str, Value]] = []
    for leaf in range(leaves):
        this, following = ending[leaf + 1], starting.get(leaf + 1)
        label = "NP" if tree[this].label == "NPB" else tree[this].label
        depth, next_depth = leaf_depth[leaf : leaf + 2]
        features.append(
            {
                "K0": tree[this].stop - tree[this].start,
                "K1": "T" if label in _MAJOR else "F",
                "K2": tree[following].stop - tree[following].start if following else 0,
                "K3": "T" if following and tree[following].label == "SBAR" else "F",
                "K0A": dominated[this],
                "K2A": dominated[following] if following else 0,
                "LPS": label if label in _MAJOR else "S",
                "PD": depth,
                "PDD": next_depth - depth,
                "DNW": depth + next_depth - 2 * (depths[this] - 1),
            }
        )
    return features
