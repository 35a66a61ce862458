import json
import re
from pathlib import Path

import pytest

import rovertune

pytestmark = pytest.mark.filterwarnings("ignore::rovertune.RovertuneWarning")


def test_a_config_as_a_dict(ref, files, tmp_path, capsys):
    config = {
        "data": {"ref": ref},
        "system": [{"name": name, "hyp": path} for name, path in files.items()],
        "search": [{"name": "vote", "method": "rover", "alpha": {"from": 0, "to": 1, "step": 0.5}}],
    }
    run = rovertune.train(config, tmp_path / "run", set={"search.vote.vote": ["average", "maximum"]}, progress=True)
    assert "counting 6 points" in capsys.readouterr().err
    assert run.winner == "vote"
    assert run.summary == json.loads((run.path / "summary.json").read_text())
    run.model().combine(files, output=tmp_path / "combined.ctm")
    assert list(run.wer.values()) == [pytest.approx(rovertune.wer(ref, tmp_path / "combined.ctm"))]
    assert rovertune.train(out=run.path).wer == run.wer


def test_lists_in_memory_and_again_to_resume(tmp_path):
    refs = [f"please call room {chr(97 + i % 26)}{chr(97 + i // 26)}x before the meeting starts" for i in range(30)]
    wrong = {"a": "please", "b": "before", "c": "starts"}
    systems = {name: [text.replace(word, "uh") for text in refs] for name, word in wrong.items()}
    run = rovertune.train(reference=refs, systems=systems, out=tmp_path / "run")
    assert set(run.wer.values()) == {0}
    assert run.model().combine({name: texts[0] for name, texts in systems.items()}).text == refs[0]
    assert rovertune.train(reference=refs, systems=systems, out=tmp_path / "run").summary == run.summary


def test_a_mistake_in_a_config_has_file_and_line(tmp_path):
    path = tmp_path / "tune.toml"
    path.write_text('[data]\nref = = "ref.stm"\n')
    with pytest.raises(rovertune.InputError) as caught:
        rovertune.train(path, tmp_path / "run")
    assert (caught.value.file, caught.value.line) == (str(path), 2)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_examples(page, demo, tmp_path, monkeypatch):
    """A line that ends in a comment with a value must give that value."""
    (tmp_path / "rovertune-demo").symlink_to(demo)
    monkeypatch.chdir(tmp_path)
    text = (Path(__file__).parents[2] / page).read_text()
    code = "".join(re.findall(r"(?ms)^```python\n(.*?)^```", text))
    code, values = re.subn(r"(?m)^(\S.*?) +# ([\d'\[].*)$", r"assert (\1) == (\2)", code)
    assert values > 0
    exec(code, {})  # noqa: S102
