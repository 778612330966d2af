import pytest
from hypothesis import given
from hypothesis import strategies as st

from predictors.document import Word
from predictors.errors import PredictorError
from predictors.text.bracketed import fit_tree, is_bracketed, read_trees
from predictors.text.constituents import project


def parsed(line):
    """Words from "form/tag/head/relation", with heads counted from 1."""
    fields = (token.split("/") for token in line.split())
    return [Word(f, form=f, tag=tag, head=int(head) - 1, relation=r) for f, tag, head, r in fields]


def brackets(words):
    tree = [p for p in project(words)[1:] if p.label != words[p.start].tag]
    return " ".join(
        "".join(f"({p.label} " for p in tree if p.start == i)
        + word.form
        + ")" * sum(p.stop == i + 1 for p in tree)
        for i, word in enumerate(words)
    )


@pytest.mark.parametrize(
    ("line", "tree"),
    [
        (
            "Ann/NNP/5/nsubj and/CC/4/cc her/PRP$/4/nmod:poss dog/NN/1/conj ran/VBD/0/root "
            "into/IN/8/case the/DT/8/det park/NN/5/obl",
            "(S (NP (NP Ann) and (NP her dog)) (VP ran (PP into (NP the park))))",
        ),
        (
            "we/PRP/3/nsubj have/VBP/3/aux left/VBN/0/root because/IN/8/mark it/PRP/8/nsubj "
            "is/VBZ/8/cop very/RB/8/advmod late/JJ/3/advcl",
            "(S (NP we) (VP have (VP left (SBAR because (S (NP it) (VP is (ADJP very late)))))))",
        ),
        (
            "he/PRP/2/nsubj sang/VBD/0/root and/CC/5/cc she/PRP/5/nsubj danced/VBD/2/conj",
            "(S (S (NP he) (VP sang)) and (S (NP she) (VP danced)))",
        ),
        (
            "the/DT/2/det man/NN/0/root who/WP/4/nsubj left/VBD/2/acl:relcl",
            "(NP (NP the man) (SBAR (NP who) (VP left)))",
        ),
    ],
)
def test_dependencies_project_to_treebank_phrases(line, tree):
    assert brackets(parsed(line)) == tree


@given(st.data())
def test_phrases_nest_even_where_arcs_cross(data):
    order = data.draw(st.permutations(range(data.draw(st.integers(1, 9)))))
    relations = st.sampled_from(["nsubj", "obj", "case", "cc", "conj", "mark", "cop", "det"])
    words = [Word("w", form="w", tag=data.draw(st.sampled_from(["NN", "VB"]))) for _ in order]
    for rank, leaf in enumerate(order):
        words[leaf].head = data.draw(st.sampled_from(order[:rank])) if rank else -1
        words[leaf].relation = data.draw(relations)
    tree = project(words)
    assert not any(a.start < b.start < a.stop < b.stop for a in tree for b in tree)
    assert {p.start for p in tree if p.stop == p.start + 1} == set(range(len(words)))


TREEBANK = """
( (S (`` ``) (NP-SBJ-1 (PRP I)) (VP (VBD did) (RB n't) (S (NP (-NONE- *-1)) (VP (VB pay)
     (NP ($ $) (CD 5))))) (. .) ('' '')) )
(ROOT (S (NP Prices) (VP rose (PRN (-LRB- -LRB-) (RB again) (-RRB- -RRB-)))))
"""


def test_a_file_of_trees_gives_words_as_they_would_be_typed():
    sentences = read_trees(TREEBANK, "trees.mrg").sentences
    assert [[word.text for word in s.words] for s in sentences] == [
        ['"I', "didn't", "pay", '$5."'],
        ["Prices", "rose", "(again)"],
    ]


def test_traces_punctuation_and_function_tags_are_left_out_of_a_tree():
    sentence = read_trees(TREEBANK, "trees.mrg").sentences[0]
    tree, last_leaves = fit_tree(sentence.tree, sentence.words)
    assert " ".join(p.label for p in tree) == "TOP S NP PRP VP VBD RB S VP VB NP CD"
    assert last_leaves == [0, 2, 3, 4]


def test_trees_are_told_from_prose_that_opens_with_a_bracket():
    assert is_bracketed(TREEBANK)
    assert is_bracketed("(S (NP the dog) (VP ran))")
    assert not is_bracketed("(A short aside (really) comes first.) Then the text.")
    assert not is_bracketed("(I (for one) agree.) Then the text.")


def test_a_tree_with_other_words_is_refused():
    with pytest.raises(PredictorError, match="'Cats ran' has other words"):
        fit_tree("(S (NNS Dogs) (VBD ran))", [Word("Cats"), Word("ran")])


def test_unpaired_brackets_are_refused_with_their_line():
    with pytest.raises(PredictorError, match=r"trees\.mrg, line 2: the brackets do not pair"):
        read_trees("(S (UH Yes))\n(S (UH No)", "trees.mrg")
