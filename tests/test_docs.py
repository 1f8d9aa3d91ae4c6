"""The examples in docstrings, docs and notebooks run."""

import doctest
import importlib
import inspect
import pkgutil
import re
import sys
from importlib.metadata import requires
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import egyptfrac as ef

ROOT = Path(__file__).parent.parent
MODULES = [ef] + [
    importlib.import_module(found.name)
    for found in pkgutil.walk_packages(ef.__path__, "egyptfrac.")
]
PUBLIC = [module for module in MODULES if "._" not in module.__name__]


def documented():
    """Each public module, function, class and method, by name."""
    for module in PUBLIC:
        yield module.__name__, module
        for name in module.__all__:
            thing = getattr(module, name)
            if callable(thing):
                yield f"{module.__name__}.{name}", thing
            if inspect.isclass(thing):
                for member, method in vars(thing).items():
                    if inspect.isfunction(method) and not member.startswith("_"):
                        yield f"{module.__name__}.{name}.{member}", method


def run_examples(text, name):
    test = doctest.DocTestParser().get_doctest(text, {"ef": ef, "Path": Path}, name, None, 0)
    return doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)


@pytest.mark.parametrize("name", dict(documented()))
def test_docstring(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = run_examples(dict(documented())[name].__doc__ or "", name)
    assert outcome.attempted > 0
    assert outcome.failed == 0


PAGES = {
    page.name: page.read_text("utf-8") for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}


@pytest.mark.parametrize("name", [name for name, text in PAGES.items() if ">>>" in text])
def test_page(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run_examples(re.sub("```.*", "", PAGES[name]), name).failed == 0


def test_the_docs_name_everything():
    for method in ef.METHODS.values():
        bounds = f"| {method.terms_bound or ''} | {method.denominator_bound or ''} |"
        line = re.search(rf"^\| `{method.name}` .*", PAGES["methods.md"], re.MULTILINE)[0]
        assert bounds.replace("  ", " ") in line
    manual = "".join(PAGES.values())
    names = [name for module in PUBLIC for name in module.__all__]
    assert [name for name in names if not re.search(rf"[`.]{name}\b", manual)] == []


def test_only_the_public_names_show_and_importing_is_light(python):
    assert all(dir(module) == sorted(module.__all__) for module in PUBLIC)
    heavy = {"matplotlib", "pandas", "sympy", "distributed"}
    assert python(f"import sys; print(sys.modules.keys() & {heavy})") == "set()"


NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))


def test_the_notebook_extra_installs_all_that_the_notebooks_import():
    lines = [line for line in requires("egyptfrac") if "extra" not in line or "notebook" in line]
    installed = {re.match(r"\w+", line)[0] for line in lines}
    cells = [cell for path in NOTEBOOKS for cell in nbformat.read(path, as_version=4).cells]
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    imported = set(re.findall(r"^(?:import|from) (\w+)", code, re.MULTILINE))
    assert imported - installed - sys.stdlib_module_names == {"egyptfrac"}


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_notebook(path, tmp_path, monkeypatch):
    notebook = nbformat.read(path, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert all(cell.execution_count for cell in code), "commit it with its outputs"
    for cell in code:
        if "parameters" in cell.metadata.get("tags", []):
            cell.source += "\nN, FULL = 2000, False"
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in code for output in cell.outputs]
    assert any("image/png" in output.get("data", {}) for output in outputs)
