"""Each corpus reader, on samples that were written for these tests."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_procflow.errors import ProcflowError
from spacy_procflow.formats import read_corpus, write_corpus

LIST = """\
1 1 1 Rinse VV0 Ac-B
1 1 7 red JJ F-B
1 1 11 lentils NN2 F-I
1 1 19 . . O
2 1 1 Simmer VV0 Ac-B
2 1 8 gently RR O
2 2 1 Serve VV0 Ac-B
"""
FLOW = "1 1 7 t 1 1 1\n1 1 1 t 2 1 1\n2 1 1 f-eq 2 2 1\n"
CONLLU = """\
1\tRinse\t_\tVV0\tB-Ac\t_\t5\tt\t_\t_
2\tred\t_\tJJ\tB-F\t_\t1\tt\t[(5, 'f-comp'), (1, 'o')]\t_
3\tlentils\t_\tNN2\tI-F\t_\t0\troot\t_\t_
4\t.\t_\t.\tO\t_\t0\troot\t_\t_
5\tSimmer\t_\tVV0\tB-Ac\t_\t0\troot\t_\t_

1\tServe\t_\tVV0\tB-Ac\t_\t0\troot\t_\t_
"""
HEADERS = """\
番号,文字位置,種類,単語列,主語,直接目的語,間接目的語,,,,,,,,,,,備考
ID,char-position,NEtype,wordseq.,subj.,d-obj.,i-obj.,F-by,T-by,F-equal,F-part-of,F-set,\
T-equal,T-part-of,V-equal,V-timing,othermod.,remark
"""
CSV = f"""\
{HEADERS}1,001-01-001,F,かぶ,,,,,,,,,,,,,,
2,001-01-004,F,油 揚げ,,,,,,,,,,,,,,
3,001-01-008,Ac,刻,,"1,2",,,,,,,,,,,,
{HEADERS}4,002-01-001,T,小鍋,,,,,,,,,,,,,,
5,002-01-004,Ac,煮,,3,,,4,,,,,,,,,
"""
TREE = """\
ID=kabu-001-01
001 002 かぶ 名詞
002 004 と 助詞
003 004 油 名詞
004 005 揚げ 名詞
005 006 を 助詞
006 007 刻 動詞
007 -1 む 語尾

ID=kabu-002-01
001 002 小鍋 名詞
002 003 で 助詞
003 004 煮 動詞
004 -1 る 語尾
"""
RNE = "かぶ/F-B を/O 1/2/Q-B 個/Q-I 刻/Ac-B む/O\n煮/Ac-B る/O\n\nRinse/Ac-B red/F-B lentils/F-I\n"
TXT = "Spin the tube and the vial.\nChill for 5 min.\n"
ANN = """\
E2\tAction:T4 Acts-on:E1
T1\tAction 0 4\tSpin
T2\tLocation 9 13\ttube
T3\tLocation 22 26\tvial
T4\tAction 28 33\tChill
T5\tTime 38 43\t5 min
E1\tAction:T1 Acts-on:T2 Acts-on2:T3
R1\tSetting Arg1:E2 Arg2:T5\t
"""
RFG = {"a.list": LIST, "a.flow": FLOW}
KYOTO = {"kabu.csv": CSV, "kabu-proc.tree": TREE}
BRAT = {"a.txt": TXT, "a.ann": ANN}
SAMPLES = [RFG, KYOTO, BRAT, {"a.conllu": CONLLU}, {"a.iob2": RNE}]
NOTATION = {"a.txt": "@ a 煮物\n[かぶ|F1]を[煮|Ac2]る。\n> 1 Targ 2\n"}


def read(folder, files, name="", encoding="utf-8"):
    for file, text in files.items():
        (folder / file).write_bytes(text.encode(encoding) if isinstance(text, str) else text)
    faults = []
    return list(read_corpus(folder / name, report=faults.append)), faults


def concepts(record):
    return [(node.text, node.tag) for node in record.graph.nodes]


def arcs(record):
    return [f"{arc.source.text} {arc.label} {arc.target.text}" for arc in record.graph.arcs]


def words(record):
    return [record.text[start:end] for start, end in record.tokens]


def changed(files, name, old, new):
    assert old in files[name]
    return {**files, name: files[name].replace(old, new, 1)}


def test_rfg(tmp_path):
    (record,), faults = read(tmp_path, RFG)
    assert (record.id, faults) == ("a", [])
    assert record.steps == ["Rinse red lentils .", "Simmer gently Serve"]
    assert words(record) == record.text.split()
    assert arcs(record) == ["red lentils Targ Rinse", "Rinse Targ Simmer", "Simmer F-eq Serve"]


def test_japanese_pairs_are_joined_without_spaces(tmp_path):
    listed = "1 1 1 かぶ 名詞 F-B\n1 1 3 を 助詞 O\n1 1 5 煮る 動詞 Ac-B\n"
    (record,), _ = read(tmp_path, {"a.list": listed, "a.flow": "1 1 1 t 1 1 5"})
    assert (record.text, arcs(record)) == ("かぶを 煮る", ["かぶ Targ 煮る"])


def test_conllu(tmp_path):
    (first, second), faults = read(tmp_path, {"a.conllu": CONLLU})
    assert (first.text, second.text, faults) == ("Rinse red lentils . Simmer", "Serve", [])
    assert arcs(first) == [
        "Rinse Targ Simmer",
        "red lentils Targ Rinse",
        "red lentils F-comp Simmer",
        "red lentils other-mod Rinse",
    ]


def test_a_treebank_gives_no_graph(tmp_path):
    rows = (
        "1\tStir\t_\tVERB\tVB\t_\t0\troot\t_\tSpaceAfter=No\n2\t!\t_\tPUNCT\t.\t_\t1\tpunct\t_\t_"
    )
    (record,), faults = read(tmp_path, {"a.conllu": rows})
    assert (record.text, words(record), record.graph) == ("Stir!", ["Stir", "!"], None)
    assert not faults


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig", "euc-jp", "utf-16"])
def test_kyoto(tmp_path, encoding):
    (record,), faults = read(tmp_path, KYOTO, encoding=encoding)
    assert (record.steps, faults) == (["かぶと油揚げを刻む", "小鍋で煮る"], [])
    assert words(record)[:4] == ["かぶ", "と", "油", "揚げ"]
    assert arcs(record) == ["かぶ Targ 刻", "油揚げ Targ 刻", "刻 Targ 煮", "小鍋 T-comp 煮"]


def test_rne(tmp_path):
    (first, second), faults = read(tmp_path, {"a.iob2": RNE})
    assert (first.text, second.text, faults) == ("かぶを1/2個刻む\n煮る", "Rinse red lentils", [])
    assert concepts(first) == [("かぶ", "F"), ("1/2個", "Q"), ("刻", "Ac"), ("煮", "Ac")]


def test_brat(tmp_path):
    (record,), faults = read(tmp_path, {**BRAT, "annotation.conf": "[entities]"})
    assert (record.text, faults) == (TXT, [])
    assert arcs(record) == [
        "Spin Acts-on Chill",
        "tube Acts-on Spin",
        "vial Acts-on Spin",
        "Chill Setting 5 min",
    ]


@pytest.mark.parametrize(
    ("text", "start"),
    [("Go\r\n\r\nMix", 4), ("🍳🍳 Mix", 5), ("🍳\r\n🍳🍳\r\nMix", 8), ("\ufeffMix", 1)],
)
def test_brat_offsets_that_count_otherwise_are_mended(tmp_path, text, start):
    files = {"a.txt": text, "a.ann": f"T1\tAc {start} {start + 3}\tMix"}
    (record,), (fault,) = read(tmp_path, files)
    assert concepts(record) == [("Mix", "Ac")] and "Mended" in fault.message


@pytest.mark.parametrize("files", SAMPLES[:3])
def test_either_half_stands_for_the_pair_and_both_are_needed(tmp_path, files):
    (whole,), _ = read(tmp_path, files)
    for name in files:
        assert read(tmp_path, files, name) == ([whole], [])
    (tmp_path / min(files, key=lambda name: name.endswith((".ann", ".csv", ".list")))).unlink()
    with pytest.raises(ProcflowError, match="other half"):
        list(read_corpus(tmp_path))


@pytest.mark.parametrize("text", [CONLLU, RNE, '{"text": "a"}\n{"text": "b"}', "@ a\nx\n@ b\ny"])
@pytest.mark.parametrize("name", ["corpus.txt", "corpus.dat", "corpus"])
def test_content_tells_the_format(tmp_path, text, name):
    records, faults = read(tmp_path, {name: text}, name)
    assert (len(records), faults) == (2, [])


def test_a_skipped_file_is_named(tmp_path):
    records, (fault,) = read(tmp_path, {**BRAT, "notes.txt": "Mind the I/O and/or the disk."})
    assert len(records) == 1 and fault.file.endswith("notes.txt") and not fault.loses_data


@pytest.mark.parametrize(
    ("files", "name", "old", "new", "line", "said", "arc"),
    [
        (RFG, "a.list", "O\n2 1 1", "O2 1 1", 4, "share the line", "Rinse Targ Simmer"),
        (RFG, "a.list", "lentils NN2", "lentils ", 3, "5 fields", "red lentils Targ Rinse"),
        (RFG, "a.list", "Simmer", "SautÃ©", 5, "mis-encoded", "Rinse Targ SautÃ©"),
        (RFG, "a.list", "Simmer", "Pur辿e", 5, "mis-encoded", "Rinse Targ Pur辿e"),
        (RFG, "a.list", "F-B", "F-I", 2, "continues nothing", "red lentils Targ Rinse"),
        (RFG, "a.flow", "1\n1 1 1", "11 1 1", 1, "share the line", "Rinse Targ Simmer"),
        (RFG, "a.flow", "f-eq", "v", 3, "Read as V-tm", "Simmer V-tm Serve"),
        (RFG, "a.flow", "f-eq", "s", 3, "Read as Dest", "Simmer Dest Serve"),
        (RFG, "a.flow", "f-eq", "why", 3, "Kept", "Simmer why Serve"),
        (RFG, "a.flow", "1 1 7", "1 1 11", 1, "inside", "red lentils Targ Rinse"),
        (
            RFG,
            "a.flow",
            "2 2 1\n",
            "2 2 1\n2 1 8 o 2 1 1",
            4,
            "untagged",
            "gently other-mod Simmer",
        ),
        (RFG, "a.flow", "2 2 1\n", "2 2 1\n2 2 1 d 1 1 1", 4, "cycle", "Serve Dest Rinse"),
        (RFG, "a.flow", "2 2 1\n", "2 2 1\n1 1 7 t 1 1 1", 4, "twice", "red lentils Targ Rinse"),
        (KYOTO, "kabu.csv", "01-008", "01-007", 5, "not 7. Mended", "かぶ Targ 刻"),
        (KYOTO, "kabu.csv", "4,,,,,,,,,", "4,,,,,,,,,弱火", 9, "remark", "刻 Targ 煮"),
        (BRAT, "a.ann", "0 4\tSpin", "0 2;3 4\tSp n", 2, "discontinuous", "tube Acts-on Spin"),
        (BRAT, "a.ann", "E1\t", "T9\tUnit 40 43\tmin\nE1\t", 7, "overlaps", "Chill Setting 5 min"),
        (
            BRAT,
            "a.ann",
            "E1\t",
            "*\tSame T2 T3\nA1\tSure E1\nE1\t",
            8,
            "attribute",
            "tube Same vial",
        ),
    ],
)
def test_an_oddity_is_kept_and_placed(tmp_path, files, name, old, new, line, said, arc):
    (record,), (fault,) = read(tmp_path, changed(files, name, old, new))
    assert (Path(fault.file).name, fault.line, fault.loses_data) == (name, line, False)
    assert said in fault.message and arc in arcs(record)
    for suffix in (".jsonl", ".spacy"):
        write_corpus([record], tmp_path / f"out{suffix}")
        (back,) = read_corpus(tmp_path / f"out{suffix}")
        assert back.graph == record.graph


def test_several_roots_are_reported(tmp_path):
    (record,), (fault,) = read(tmp_path, changed(RFG, "a.flow", "1 1 1 t 2 1 1\n", ""))
    assert len(record.graph.roots) == 2 and fault.line == 1 and "several roots" in fault.message


@pytest.mark.parametrize(
    ("files", "name", "old", "new", "line"),
    [
        (RFG, "a.flow", "2 2 1", "2 2 9", 3),
        (RFG, "a.flow", " f-eq", "", 3),
        (RFG, "a.list", "RR O", "RR", 6),
        (RFG, "a.list", "2 1 8", "2 1 1", 6),
        (KYOTO, "kabu.csv", '"1,2"', '"1,9"', 5),
        (KYOTO, "kabu.csv", "小鍋", "大鍋", 8),
        (KYOTO, "kabu.csv", "subj.,", "", 2),
        (BRAT, "a.ann", "9 13", "5 8", 3),
        (BRAT, "a.ann", "Arg2:T5", "Arg2:T6", 8),
        (BRAT, "a.ann", "T5\t", "T4\t", 6),
        (SAMPLES[3], "a.conllu", "\t5\tt", "\t6\tt", 1),
        (SAMPLES[3], "a.conllu", "(1, 'o')", "(1 o", 2),
        (SAMPLES[3], "a.conllu", "\n\n", "\n", 6),
    ],
)
def test_what_would_be_lost_is_an_error(tmp_path, files, name, old, new, line):
    _, faults = read(tmp_path, changed(files, name, old, new))
    error = next(fault for fault in faults if fault.loses_data)
    assert (Path(error.file).name, error.line) == (name, line)


JUNK = [
    *'\t\n\r ,;:"/#-0_*\0\x1a\u3000\u2028🍳²٣',
    "\n\n",
    "9" * 5000,
    "-B",
    "T1",
    "E1",
    "Arg1:",
    "ID=",
]
EDITS = st.tuples(
    st.integers(0, 1),
    st.integers(0, 999),
    st.integers(0, 12),
    st.sampled_from(["", *JUNK]).map(str.encode) | st.binary(max_size=3),
)


@pytest.mark.parametrize("files", [*SAMPLES, NOTATION], ids=min)
@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(edits=st.lists(EDITS, min_size=1, max_size=4))
def test_mangled_files_give_records_or_faults(files, edits):
    mangled = {name: text.encode() for name, text in files.items()}
    for which, place, length, junk in edits:
        data = mangled[name := list(files)[which % len(files)]]
        place %= len(data) + 1
        mangled[name] = data[:place] + junk + data[place + length :]
    with tempfile.TemporaryDirectory() as folder:
        records, faults = read(Path(folder), mangled)
    assert records or any(fault.loses_data for fault in faults)
    for record in records:
        back = record.from_dict(record.to_dict())
        assert (back.graph, back.tokens, back.steps) == (record.graph, record.tokens, record.steps)
