import pickle
import random
from pathlib import Path

import jiwer
import pytest

import rovertune
from rovertune import _score


def corpus(size):
    """Utterances with a few errors, whose shortest alignment is also sclite's."""
    rng = random.Random(1)
    refs = [[f"w{k}" for k in rng.sample(range(5000), rng.randint(1, 20))] for _ in range(size)]
    hyps = [[rng.choice([word] * 20 + ["", word.upper(), word + " uh"]) for word in ref] for ref in refs]
    return [" ".join(words) for words in refs], [" ".join(" ".join(words).split()) for words in hyps]


@pytest.mark.parametrize(
    ("ref", "hyp"),
    [
        ("hello world", "hello duck"),
        ("Hello, world", "hello world"),
        ("a b", ""),
        ("", "a b"),
        ("", ""),
        (["a b c", "d"], ["a c", "d e"]),
        (["a", ""], ["a", "b"]),
        ("a b", ["a c"]),
        ('say "hi" \\ now', 'say "ho" \\ now'),
        ("{ a / b } (uh) @ <unk> th-", "a uh the"),
        ("今天 天气 好 🙂", "今天 天汽 好"),
        (" a b ", "a c"),
    ],
)
def test_rates_equal_jiwers(ref, hyp):
    assert rovertune.wer(ref, hyp) == jiwer.wer(ref, hyp)
    assert rovertune.cer(reference=ref, hypothesis=hyp) == jiwer.cer(reference=ref, hypothesis=hyp)


def test_a_corpus_takes_several_requests(monkeypatch):
    refs, hyps = corpus(300)
    want = jiwer.wer(refs, hyps)
    assert rovertune.wer(refs, hyps) == want
    monkeypatch.setattr(_score, "_PAIRS_A_REQUEST", 70)
    monkeypatch.setattr(_score, "MOST_BYTES", 3000)
    assert rovertune.wer(iter(refs), tuple(hyps)) == want


def test_the_differences_from_jiwer_that_the_manual_names():
    assert (rovertune.wer("a b c d e", "d e x y z"), jiwer.wer("a b c d e", "d e x y z")) == (1.2, 1)
    assert rovertune.wer("a\tb", "a b") == 0 < jiwer.wer("a\tb", "a b")
    assert rovertune.cer("a  b", "a b") == 0 < jiwer.cer("a  b", "a b")
    assert rovertune.wer("caf\u00e9", "cafe\u0301") == 0 < jiwer.wer("caf\u00e9", "cafe\u0301")


def test_jiwers_transforms():
    args = (["Hello, big world", "so"], ["hello big word so"])
    joined = jiwer.Compose([jiwer.ToLowerCase(), jiwer.RemovePunctuation(), jiwer.wer_contiguous])
    assert rovertune.wer(*args, joined, joined) == jiwer.wer(*args, joined, joined) == 0.25
    both = {"reference_transform": jiwer.cer_contiguous, "hypothesis_transform": jiwer.cer_contiguous}
    assert rovertune.cer(*args, **both) == jiwer.cer(*args, **both)


def test_case_counts_in_wer_but_not_in_score():
    assert rovertune.wer("Good day", "good day") == 0.5
    assert rovertune.wer("Good day", "good day", case_sensitive=False) == 0
    assert rovertune.wer("Good day, 21!", "good day twenty one", normalize="en") == 0
    assert rovertune.score("Good day", "good day").errors == 0


def test_options_reach_the_counts():
    assert rovertune.cer("ab cd", "abcd", unit="char") == 0
    assert rovertune.wer("(uh) yes", "yes", optional=True) == 0
    assert rovertune.wer("th- yes", "the yes", fragments=True) == 0
    said = [{"word": "a", "speaker": "A"}, {"word": "b", "speaker": "B"}]
    heard = [{"word": "a", "speaker": "X"}, {"word": "b", "speaker": "X"}]
    assert (rovertune.wer(said, heard), rovertune.wer(said, heard, metric="cpwer")) == (0, 1)


def test_a_changed_word_map_is_read_again(tmp_path):
    path = tmp_path / "map.txt"
    path.write_text("colour\tcolor\n")
    assert rovertune.wer("color gray", "colour grey", normalize=f"map={path}") == 0.5
    path.write_text("colour\tcolor\ngrey\tgray\n")
    assert rovertune.wer("color gray", "colour grey", normalize=[f"map={path}"]) == 0


def test_every_form_gives_the_same_counts(tmp_path):
    want = rovertune.Score(words=5, substitutions=1, deletions=1, insertions=0)
    path = tmp_path / "ref.txt"
    path.write_text("u1 good day to\nu2 you all\n")
    hyp = {"u2": "you", "u1": "good bay to"}
    assert rovertune.score(["good day to", "you all"], ["good bay to", "you"]) == want
    assert rovertune.score([["good", "day", "to"], "you all"], [{"text": "good bay to"}, [{"word": "you"}]]) == want
    assert rovertune.score({"u1": "good day to", "u2": "you all"}, hyp) == want
    assert rovertune.score(path, hyp) == want
    assert rovertune.score(path, {key: {"text": text} for key, text in hyp.items()}) == want
    assert rovertune.score(path, systems={"x": hyp}) == {"x": want}
    assert (want.errors, want.wer) == (2, 0.4)


def test_files_and_details(ref, files):
    scores = rovertune.score(ref, systems=files, by="speaker")
    assert list(scores) == list(files)
    assert scores["warp"] == rovertune.Score(1392, 128, 14, 11)
    assert sum(group["words"] for group in scores["warp"].details["groups"]) == 1392
    aligned = rovertune.score("good day", "good bay", alignments=True)
    assert aligned.details["segments"][0]["alignment"] == [["C", "good", "good"], ["S", "day", "bay"]]


def test_a_warning_points_at_the_caller():
    with pytest.warns(rovertune.RovertuneWarning, match="u2") as caught:
        assert rovertune.wer({"u1": "a", "u2": "b"}, {"u1": "a"}) == 0.5
    assert caught[0].filename == __file__


def test_messages_name_no_temporary_file():
    with pytest.raises(rovertune.InputError, match="^the reference and system aws have no") as caught:
        rovertune.score({"u1": "a"}, systems={"aws": {"u2": "a"}})
    assert caught.value.file is None


def test_a_file_name_in_a_str_is_pointed_out():
    with pytest.warns(rovertune.RovertuneWarning, match="pathlib.Path"):
        rovertune.wer("ref.stm", "hyp.ctm")


def test_an_error_has_file_and_line(tmp_path):
    path = tmp_path / "odd: name:7.ctm"
    path.write_text("u1 1 0.0 0.5 good\nu1 1 soon 0.5 day\n")
    with pytest.raises(rovertune.InputError, match="soon") as caught:
        rovertune.score({"u1": "good day"}, path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line) == (str(path), 2)


@pytest.mark.parametrize(
    ("ref", "hyp", "options", "kind", "message"),
    [
        (["a", "b"], ["a"], {}, ValueError, "2 and 1"),
        (["a", "b"], ["a", None], {}, ValueError, r"hypothesis\[1\] is None"),
        (["a", float("nan")], ["a", "b"], {}, ValueError, r"reference\[1\] is nan"),
        ("a\ud800", "a", {}, ValueError, "Unicode"),
        ({"u1": "a"}, ["a"], {}, ValueError, "dict by id"),
        ("a", Path("nowhere.ctm"), {}, ValueError, "nowhere.ctm"),
        ("a", "a", {"unit": "syllable"}, ValueError, "syllable"),
        ("a", "a", {"normalize": "nonsense"}, ValueError, "nonsense"),
        ("a", "a", {"normalise": "en"}, TypeError, "normalise"),
        ("a", None, {}, TypeError, "None"),
        (b"a", "a", {}, TypeError, "bytes"),
        (["a"], [Path("a.txt")], {}, TypeError, "folder"),
    ],
)
def test_bad_input(ref, hyp, options, kind, message):
    with pytest.raises(kind, match=message):
        rovertune.wer(ref, hyp, **options)
    assert rovertune.wer("a b", "a c") == 0.5
