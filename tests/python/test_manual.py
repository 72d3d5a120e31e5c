"""Runs the manual's Python blocks, a page's in one namespace, and matches the text block that follows each."""

import pytest


@pytest.mark.filterwarnings("ignore:there is no plan for the shop")
def test_the_manuals_python_does_what_it_says(root, monkeypatch, capsys):
    monkeypatch.syspath_prepend(root / "tests/docs")
    monkeypatch.chdir(root)
    from check_page import require_lines
    from page import Page
    ran = 0
    for path in [root / "README.md", *root.glob("docs/*.md")]:
        namespace = {}
        for block in Page(path).blocks():
            if block.language == "python" and block.marker is None:
                exec(compile("\n" * (block.line - 1) + block.text, path, "exec"), namespace)
                require_lines(block.output or "", capsys.readouterr().out, f"the output of {path.name}:{block.line}")
                ran += 1
    assert ran > 0
