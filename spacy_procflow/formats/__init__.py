"""Reading and writing texts and corpora, one module for each format."""

from .faults import Fault
from .record import Record
from .sources import read_corpus, read_inputs
from .writing import write_corpus

__all__ = ["Fault", "Record", "read_corpus", "read_inputs", "write_corpus"]
