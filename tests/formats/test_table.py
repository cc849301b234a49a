import pytest

from spacy_procflow.formats import read_inputs


@pytest.fixture
def read(tmp_path):
    def records_and_faults(text, encoding="utf-8", **options):
        (tmp_path / "a.csv").write_bytes(text.encode(encoding))
        faults = []
        return list(read_inputs(tmp_path / "a.csv", report=faults.append, **options)), faults

    return records_and_faults


@pytest.mark.parametrize("separator", ",\t;")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_a_spreadsheets_export(read, separator, encoding):
    rows = "レシピ一覧\r\nID,料理名,材料,作り方\r\n"
    rows += '007,=1+1,"卵 1個\n塩 少々","割る。\n""半熟""に焼く。"\r\n,,,\r\n'
    (record,), faults = read(rows.replace(",", separator), encoding)
    assert (record.id, record.title, record.line, faults) == ("007", "=1+1", 3, [])
    assert (record.ingredients, record.text) == (["卵 1個", "塩 少々"], '割る。\n"半熟"に焼く。')


def test_bad_rows_are_reported_by_line_and_the_rest_go_on(read):
    records, faults = read('id,text\n1,"洗う。\n切る。"\n2,煮る,余り\n3\n4,"焼"く\n5,盛る。\n')
    assert [record.id for record in records] == ["1", "5"]
    assert [fault.line for fault in faults] == [4, 5, 6]


def test_another_column_must_be_named(read):
    _, (fault,) = read("番号,説明\n1,切る。\n")
    assert "説明" in str(fault) and "--text-column" in str(fault)
    (record,), _ = read("番号,説明\n1,切る。\n", text_column="説明")
    assert record.text == "切る。"


def test_a_table_without_rows_gets_a_notice(read):
    _, (fault,) = read("id,text\n")
    assert "no rows" in str(fault) and not fault.loses_data


@pytest.mark.parametrize("column", ["No", "NO.", "番号", "レシピID"])
def test_other_names_for_the_id(read, column):
    (record,), _ = read(f"{column},作り方\n101,切る。\n")
    assert record.id == "101"


@pytest.mark.parametrize("encoding", ["utf-8", "euc-jp", "latin-1", "utf-16"])
def test_a_wrong_encoding_is_named(tmp_path, encoding):
    (tmp_path / "a.csv").write_bytes("番号,作り方\n1,切る。\n".encode("cp932"))
    faults = []
    assert not list(read_inputs(tmp_path / "a.csv", encoding=encoding, report=faults.append))
    assert "--encoding" in str(faults[0])
