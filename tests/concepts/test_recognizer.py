import pytest
import spacy
from spacy.tokens import Span

from spacy_procflow import ProcflowError
from spacy_procflow.evaluation import evaluate


@pytest.mark.parametrize("config", [{"features": "paper"}, {"networks": 1, "epochs": 5}])
def test_it_learns_a_few_recipes_and_keeps_them_when_saved(train, few_recipes, config):
    fitted = train(few_recipes, concepts=config)
    saved = fitted.remove_pipe("procflow_concepts")[1].to_bytes()
    fitted.add_pipe("procflow_concepts").from_bytes(saved)
    assert evaluate(fitted, few_recipes)["concepts"]["concept_f"] > 0.95


def test_entities_that_are_already_set_stay(nlp):
    doc = nlp.make_doc("鍋で油を熱する。")
    doc.ents = [Span(doc, 2, 3, "Brand")]
    assert [e.label_ for e in nlp(doc).ents] == ["T", "Brand", "Ac"]
    assert [node.text for node in doc._.flow_graph.history("油")] == ["熱"]


def test_an_untrained_component_says_how_to_train_it():
    blank = spacy.blank("xx")
    blank.add_pipe("procflow_concepts")
    with pytest.raises(ProcflowError, match="not trained.*spacy project run train"):
        blank("egg")


def test_an_unknown_feature_set_lists_the_known_ones():
    with pytest.raises(ProcflowError, match="Choose from: rich, paper"):
        spacy.blank("xx").add_pipe("procflow_concepts", config={"features": "best"})
