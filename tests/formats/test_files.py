import pytest

from spacy_procflow.errors import ProcflowError
from spacy_procflow.formats.files import read_text, replacing

TEXTS = ["玉ねぎを炒める。\r\n水を加えて煮る。", "ﾊﾞﾀｰを溶かす", "1. 卵を割る"]


@pytest.mark.parametrize("text", TEXTS)
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp932", "euc-jp"]
)
def test_encodings_are_detected(tmp_path, text, encoding):
    (tmp_path / "a").write_bytes(text.encode(encoding))
    assert read_text(tmp_path / "a") == text


def test_windows_own_characters(tmp_path):
    (tmp_path / "a").write_bytes("①を180℃で焼く。".encode("cp932"))
    assert read_text(tmp_path / "a") == "①を180℃で焼く。"


@pytest.mark.parametrize(
    "data", ["crème brûlée".encode("latin-1"), TEXTS[0].encode() + b"\xff", bytes(range(256))]
)
def test_an_encoding_that_cannot_be_told_names_the_option(tmp_path, data):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(ProcflowError, match="--encoding"):
        read_text(tmp_path / "a")
    assert read_text(tmp_path / "a", "latin-1") == data.decode("latin-1")


def test_a_file_is_replaced_only_by_a_whole_one(tmp_path):
    path = tmp_path / "out"
    path.write_text("good")
    with pytest.raises(KeyboardInterrupt), replacing(path) as file:
        file.write("half")
        file.flush()
        raise KeyboardInterrupt
    assert [each.read_text() for each in tmp_path.iterdir()] == ["good"]
    with replacing(path) as file:
        file.write("new")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["new"]
