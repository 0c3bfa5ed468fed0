"""Runs the manual. docs/development.md says how an example is written."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from cli_runner import jma

import jma_core

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("README*.md")), *sorted((ROOT / "docs").rglob("*.md"))]
PAGES += [ROOT / "CHANGELOG.md", ROOT / "examples" / "README.md"]
BLOCK = re.compile(r'^```(\w*)(?: title="(.+)")?\n((?s:.*?))^```$', re.MULTILINE)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page, *languages):
    found = BLOCK.findall(page.read_text("utf-8"))
    return [block for block in found if not languages or block[0] in languages]


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def run(command):
    """`jma` runs in this process where it needs no shell, which is much quicker."""
    program, *arguments = shlex.split(os.path.expandvars(command))
    if program == "jma" and not {"|", "<", ">", "&&"} & set(arguments):
        result = jma(*arguments)
        return result.status, result.out + result.err
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        command, shell=True, capture_output=True, encoding="utf-8", env={**os.environ, "PATH": path}
    )
    return done.returncode, done.stdout + done.stderr


def check_session(session):
    for example in re.split(r"^\$ ", session.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, _, shown = example.partition("\n")
        status, printed = run(command)
        printed = re.sub(r"spacy-jma: converting .*\n", "", printed)  # only on first use
        # An example that shows a mistake shows all of its message.
        assert status == 0 or shown.strip(" …\n") and "…" not in shown, printed
        if shown:
            pattern = ".*".join(re.escape(" ".join(part.split())) for part in shown.split("…"))
            assert re.fullmatch(pattern, " ".join(printed.split())), f"{command}\n{printed}"


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python", "console")], ids=name_of)
def test_the_examples_give_what_they_show(page, request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    names = {}
    for language, file_name, text in blocks(page):
        if file_name:
            Path(file_name).write_text(text, "utf-8")
        elif language == "python":
            exec(compile(text, name_of(page), "exec"), names)
        elif language == "console":
            if "$JMA_DATA" in text:
                request.getfixturevalue("corpora")
            check_session(text)


def test_a_wrong_example_fails():
    for shown in "猫\n", "… 犬 …\n":
        with pytest.raises(AssertionError):
            check_session(f"$ jma analyze -O wakati --text 猫がいる\n{shown}")
    with pytest.raises(AssertionError):
        check_session("$ jma analyze --no-such-flag\n")


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "sh")], ids=name_of)
def test_the_commands_that_are_not_run_exist(page):
    commands = (ROOT / "docs" / "reference" / "commands.md").read_text("utf-8")
    helps = dict(re.findall(r"^## (.+)\n((?s:.*?))^```$", commands, re.MULTILINE))
    script = "".join(text for _, _, text in blocks(page, "sh")).replace("\\\n", "")
    for line in re.findall(r"(?:^|&& |\| )(jma\w* [^|&#\n]*)", script, re.MULTILINE):
        command = max((name for name in helps if line.startswith(f"{name} ")), key=len)
        command = {"jma evaluate": "jma evaluate words"}.get(command, command)
        assert "Commands:" not in helps[command], line
        for flag in re.findall(r" (--[\w-]+|-[a-zA-Z])", line):
            assert re.search(rf" {flag}[ ,\n]", helps[command]), line


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_and_paths_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", prose(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
    folders = "benchmarks|dicts|examples|jma_core|scripts|spacy_jma|tests"
    for path in re.findall(rf"[` ]((?:{folders})/[a-z_/.-]*)[` \n]", page.read_text("utf-8")):
        assert (ROOT / path).exists() or path == "jma_core/dicts", path


def anchors(page):
    titles = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def test_the_pages_that_the_code_names_exist():
    sources = [
        path
        for folder in ("jma_core", "spacy_jma", "dicts", "scripts", "benchmarks")
        for suffix in ("py", "pyx", "pxd", "rc", "js")
        for path in (ROOT / folder).rglob(f"*.{suffix}")
    ]
    named = {n for path in sources for n in re.findall(rb"docs/[\w/-]+\.md", path.read_bytes())}
    assert named and [name for name in named if not (ROOT / name.decode()).exists()] == []


def test_the_two_readmes_show_the_same_commands_and_figures():
    def facts(page):
        commands = [re.sub(r" +#.*", "", text) for _, _, text in blocks(page, "sh")]
        return commands, re.findall(r"\| \**([\d.,]+)", prose(page))

    assert facts(ROOT / "README.md") == facts(ROOT / "README.ja.md")


def test_the_changelog_starts_with_this_version():
    assert re.search(r"^## (.+)", prose(ROOT / "CHANGELOG.md"), re.MULTILINE)[1] == (
        jma_core.__version__
    )
