"""The tokenizer and components that a config can name. Each is an entry point in setup.cfg."""

from collections.abc import Callable
from functools import partial

from spacy.language import Language
from spacy.util import registry

from .component import BatchPipe
from .concepts import ConceptRecognizer
from .concepts import model as concept_model
from .errors import ProcflowError, one_of
from .parser import FlowParser
from .parser import features as parser_features
from .parser.model import ParserSettings
from .recipes.annotator import RecipeAnnotator

# The entry points find the resources here too.
from .resources import (  # noqa: F401
    create_ingredient_names,
    create_lexicon,
    create_recipe_layout,
    create_teacher,
    create_texts,
)
from .steps import StepFinder
from .syntax import features as syntax_features
from .syntax.model import SyntaxSettings
from .syntax.parser import DependencyParser
from .tokenizer import PointwiseTokenizer


def _make_tokenizer(nlp: Language, cost: float) -> PointwiseTokenizer:
    return PointwiseTokenizer(nlp.vocab, cost=cost)


@registry.tokenizers("spacy_procflow.PointwiseTokenizer.v1")
def create_tokenizer(cost: float = 0.1) -> Callable[[Language], PointwiseTokenizer]:
    return partial(_make_tokenizer, cost=cost)


@Language.factory(
    "procflow_steps",
    assigns=["doc._.steps", "doc.sents", "token.is_sent_start"],
    default_config={"layout": None, "max_characters": 50_000},
)
def create_steps(
    nlp: Language, name: str, layout: Callable | None, max_characters: int
) -> StepFinder:
    return StepFinder(name, layout=layout, max_characters=max_characters)


@Language.factory(
    "procflow_concepts",
    assigns=["doc.ents", "token.ent_iob", "token.ent_type"],
    default_config={
        "features": "rich",
        "method": "lr+search",
        "networks": 0,
        "epochs": 20,
        "seed": 0,
        "glossary": None,
        "max_networks": None,
    },
    default_score_weights={
        "concept_f": 1.0,
        "concept_p": 0.0,
        "concept_r": 0.0,
        "concept_per_type": None,
    },
)
def create_concepts(
    nlp: Language,
    name: str,
    features: str,
    method: str,
    networks: int,
    epochs: int,
    seed: int,
    glossary: Callable | None,
    max_networks: int | None,
) -> ConceptRecognizer:
    features = one_of(features, concept_model.FEATURE_SETS, f"{name}.features")
    method = one_of(method, concept_model.METHODS, f"{name}.method")
    if method == "crf" and networks:
        raise ProcflowError(
            f'A plain CRF has no networks. Set {name}.networks = 0, or use "lr+crf".'
        )
    settings = concept_model.ConceptSettings(features, networks, epochs, seed, method)
    return ConceptRecognizer(name, settings, glossary=glossary, max_networks=max_networks)


@Language.factory(
    "procflow_parser",
    requires=["doc.ents"],
    assigns=["doc._.flow_graph"],
    default_config={
        "features": "rich",
        "networks": 0,
        "epochs": 20,
        "add_arcs": True,
        "recall_weight": 1.0,
        "predicted_share": 0.0,
        "seed": 0,
        "action_tags": None,
        "several_roots": None,
        "max_concepts": 2000,
        "max_networks": None,
    },
    default_score_weights={
        "arc_f": 1.0,
        "arc_p": 0.0,
        "arc_r": 0.0,
        "cross_sentence_r": 0.0,
        "arc_per_type": None,
    },
)
def create_parser(
    nlp: Language,
    name: str,
    features: str,
    networks: int,
    epochs: int,
    add_arcs: bool,
    recall_weight: float,
    predicted_share: float,
    seed: int,
    action_tags: list[str] | None,
    several_roots: bool | None,
    max_concepts: int,
    max_networks: int | None,
) -> FlowParser:
    features = one_of(features, parser_features.FEATURE_SETS, f"{name}.features")
    settings = ParserSettings(
        features, networks, epochs, add_arcs, predicted_share, seed, recall_weight
    )
    return FlowParser(
        name,
        settings,
        action_tags=action_tags,
        several_roots=several_roots,
        max_concepts=max_concepts,
        max_networks=max_networks,
    )


@Language.factory(
    "procflow_dependencies",
    assigns=["token.pos", "token.tag", "token.head", "token.dep", "doc.sents"],
    default_config={"features": "rich", "epochs": 5, "seed": 0},
    default_score_weights={"dep_uas": 0.5, "dep_las": 0.0, "pos_acc": 0.0, "pas_f": 0.5},
)
def create_dependencies(
    nlp: Language, name: str, features: str, epochs: int, seed: int
) -> DependencyParser:
    features = one_of(features, syntax_features.FEATURE_SETS, f"{name}.features")
    return DependencyParser(name, SyntaxSettings(features, epochs, seed))


@Language.factory("procflow_recipe", requires=["doc._.flow_graph"], assigns=["doc._.flow_graph"])
def create_recipe(nlp: Language, name: str) -> RecipeAnnotator:
    return RecipeAnnotator(name)


@Language.factory(
    "procflow_route",
    assigns=["doc.spans"],
    default_config={"features": "rich", "varied_copies": 3, "seed": 0},
    default_score_weights={"route_f": 0.5, "route_overlap_f": 0.5},
)
def create_route(
    nlp: Language, name: str, features: str, varied_copies: int, seed: int
) -> BatchPipe:
    # Every pipeline in the environment imports this module, and few of them follow routes.
    from .routes import RouteSegmenter
    from .routes.office.model import SEGMENTERS

    features = one_of(features, tuple(SEGMENTERS), f"{name}.features")
    return RouteSegmenter(name, features=features, varied_copies=varied_copies, seed=seed)
