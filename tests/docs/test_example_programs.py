import runpy
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
EXPECTED = {
    "quick_start.py": ["食べ\tVERB\t動詞-一般\t食べる\tタベ"],
    "word_frequencies.py": ["3\t表わす", "2\t子供"],
    "add_furigana.py": ["<rt>としょ</rt>", "<rt>よ</rt>"],
    "user_words.py": ["after: 鬼滅の刃 を 読ん だ", "reading: キメツノヤイバ"],
    "search_terms.py": ["関西【国際空港】", "【３５，０００人】", "チーズ【ケーキ】", "【ｻｰﾊﾞ】"],
}


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.py")))
def test_example(name, capsys, monkeypatch):
    monkeypatch.setattr("sys.argv", [name])
    runpy.run_path(str(EXAMPLES / name), run_name="__main__")
    printed = capsys.readouterr().out
    assert [text for text in EXPECTED[name] if text not in printed] == [], printed
