import pickle
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import distribution

import networkx
import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

import spacy_procflow
from spacy_procflow import Entry, ProcflowError
from spacy_procflow.pipeline import DEFAULT_PIPELINE

TEXT = "鍋で油を熱する。セロリを加えて炒める。"
PIECES = "鍋 玉ねぎ 油 ☆ ① 1 2. を に で と 、 。 切る 炒めて 加え 沸いたら 5分 少々 ( ) ♪".split()
PIECES += ["材料", "作り方", "\n", "\r\n", " ", "　", "ﾊﾞﾀｰ", "か\u3099", "👨‍👩‍👧", "1½"]
recipe_like = st.lists(st.sampled_from(PIECES), max_size=40).map("".join)


def arcs(doc):
    return {(a.source.text, a.label, a.target.text) for a in doc._.flow_graph.arcs}


def test_the_first_example(nlp):
    doc = nlp(TEXT)
    graph = doc._.flow_graph
    assert [(e.text, e.label_) for e in doc.ents] == [
        *[("鍋", "T"), ("油", "F"), ("熱", "Ac")],
        *[("セロリ", "F"), ("加え", "Ac"), ("炒め", "Ac")],
    ]
    assert arcs(doc) == {
        *[("鍋", "T-comp", "熱"), ("油", "Targ", "熱"), ("熱", "Dest", "加え")],
        *[("セロリ", "Targ", "加え"), ("加え", "Targ", "炒め")],
    }
    assert graph.root.lemma == "炒める"
    assert [node.span.text for node in graph.nodes] == [e.text for e in doc.ents]
    assert all(0.5 < part.score <= 1 for part in [*graph.nodes, *graph.arcs])
    assert [sentence.text for sentence in doc.sents] == [TEXT[:8], TEXT[8:]]


@pytest.mark.parametrize(
    ("text", "lemma"),
    [
        ("ねぎを刻んでおく。", "刻む"),
        ("肉を焼きます。", "焼く"),
        ("水を切った。", "切る"),
        ("レンジで加熱して", "加熱する"),
        ("乱切りにして", "する"),
        ("湯を沸かし、", "沸かす"),
    ],
)
def test_actions_have_their_dictionary_form(nlp, text, lemma):
    assert nlp(text)._.flow_graph.root.lemma == lemma


@pytest.mark.parametrize("text", ["", " ", "\n\n", "　\r\n", "。", "よろしくお願いします"])
def test_no_concepts_give_an_empty_graph(nlp, text):
    graph = nlp(text)._.flow_graph
    assert (graph.nodes, graph.arcs, graph.root) == ([], [], None)
    assert graph.to_dict()["root"] is None


@settings(max_examples=200)
@given(st.text(max_size=60) | recipe_like)
def test_any_text_stays_as_it_is_and_gives_a_rooted_dag(nlp, text):
    doc = nlp(text)
    graph = doc._.flow_graph
    assert doc.text == text
    assert all(text[node.start : node.end] == node.text for node in graph.nodes)
    directed = graph.to_networkx()
    assert networkx.is_directed_acyclic_graph(directed)
    if graph.nodes:
        assert len(networkx.ancestors(directed, graph.root.id)) == len(graph.nodes) - 1


@pytest.mark.parametrize(
    "copy",
    [
        lambda doc: Doc(Vocab()).from_bytes(doc.to_bytes()),
        lambda doc: pickle.loads(pickle.dumps(doc)),
        lambda doc: next(
            DocBin()
            .from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes())
            .get_docs(Vocab())
        ),
        Doc.copy,
    ],
    ids=["bytes", "pickle", "DocBin", "copy"],
)
def test_a_graph_survives_saving(nlp, root, copy):
    doc = nlp((root / "examples/nikujaga.txt").read_text(encoding="utf-8"))
    copied = copy(doc)
    assert copied._.flow_graph.to_dict() == doc._.flow_graph.to_dict()
    assert copied._.flow_graph.root.span.doc is copied


def test_processes_and_threads_give_the_same_graphs(nlp, few_recipes):
    texts = [record.text for record in few_recipes] * 2 + [""]
    alone = [nlp(text)._.flow_graph for text in texts]
    assert [doc._.flow_graph for doc in nlp.pipe(texts, n_process=2, batch_size=3)] == alone
    with ThreadPoolExecutor(4) as pool:
        assert [doc._.flow_graph for doc in pool.map(nlp, texts)] == alone


@settings(max_examples=40)
@given(st.lists(recipe_like, max_size=5))
def test_a_text_gets_one_graph_whatever_shares_its_batch(nlp, texts):
    together = nlp.pipe(nlp.tokenizer.pipe(texts))
    assert [doc._.flow_graph for doc in together] == [nlp(text)._.flow_graph for text in texts]


def test_a_pipeline_survives_saving(nlp, few_recipes, tmp_path):
    text = few_recipes[0].text
    nlp.to_disk(tmp_path)
    from_bytes = spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    for copied in (spacy.load(tmp_path), from_bytes, pickle.loads(pickle.dumps(nlp))):
        assert copied(text)._.flow_graph.to_dict() == nlp(text)._.flow_graph.to_dict()


def test_added_words_are_found_and_saved(nlp, tmp_path):
    text, name = "鍋にのらぼんとろろんを入れて煮る。", "のらぼんとろろん"
    extended = spacy_procflow.load()
    spacy_procflow.add_words(extended, [Entry(name, "F", broader=["きのこ"])])
    extended.to_disk(tmp_path)
    assert not nlp(text)._.flow_graph.find("きのこ")
    for pipeline in (extended, spacy.load(tmp_path)):
        assert [node.text for node in pipeline(text)._.flow_graph.find("きのこ")] == [name]


def test_a_word_with_an_unknown_tag_is_refused(nlp):
    with pytest.raises(ProcflowError, match="one of these tags: Ac, Af"):
        spacy_procflow.add_words(nlp, [Entry("すだち", "Food")])


def test_the_shipped_pipeline_is_small_and_names_its_sources(nlp):
    assert sum(f.stat().st_size for f in DEFAULT_PIPELINE.rglob("*") if f.is_file()) <= 15e6
    assert nlp.meta["license"] == "MIT"
    assert "UniDic" in nlp.meta["sources"][0]["name"]


@pytest.mark.parametrize("point", distribution("spacy-procflow").entry_points, ids=lambda p: p.name)
def test_every_entry_point_loads(point):
    assert callable(point.load())
