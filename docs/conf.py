"""Sphinx's settings. `build.py` gathers the pages that they apply to."""

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

import egyptfrac

project = "egyptfrac"
release = egyptfrac.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx.ext.napoleon"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
nb_execution_mode = "off"
# A search's result is Markdown with a formula in it.
nb_render_markdown_format = "myst"
# A widget needs a kernel, and scripts from another host.
nb_mime_priority_overrides = [("html", "application/vnd.jupyter.widget-view+json", None)]

# A name in backticks becomes a link if it is public, and is plain code otherwise.
default_role = "py:obj"
# The docstrings say in words what each argument takes.
autodoc_typehints = "none"
autodoc_member_order = "groupwise"
autosummary_generate = False
napoleon_use_ivar = True
python_maximum_signature_line_length = 80
toc_object_entries_show_parents = "hide"

html_theme = "pydata_sphinx_theme"
html_title = f"egyptfrac {release}"
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_show_copyright = False
html_show_sourcelink = False
html_sidebars = {"index": []}
html_math_renderer = "mathml"


def write_mathml(writer: HTML5Translator, node: nodes.Element) -> None:
    """Browsers draw MathML themselves, where MathJax would come from another host."""
    display = "block" if isinstance(node, nodes.math_block) else "inline"
    tag = "div" if display == "block" else "span"
    writer.body.append(f'<{tag} class="formula">{convert(node.astext(), display=display)}</{tag}>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
