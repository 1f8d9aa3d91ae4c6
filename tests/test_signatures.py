"""Signatures read as the docs do, and the annotations are still there for tools."""

import inspect
import pydoc
import typing

import egyptfrac as ef


def public_callables(module=ef):
    for name in module.__all__:
        thing = getattr(module, name)
        if inspect.ismodule(thing):
            yield from public_callables(thing)
        elif inspect.isfunction(thing):
            yield thing
        elif inspect.isclass(thing) and not issubclass(thing, Exception):
            yield thing
            for key, member in inspect.getmembers(thing):
                if key[0] != "_" and (inspect.isfunction(member) or inspect.ismethod(member)):
                    yield member


def test_no_public_signature_shows_a_type_or_a_private_name():
    things = list(public_callables())
    assert {ef.Study.plot, ef.farey.rank, ef.Measures} <= set(things)
    for thing in things:
        text = str(inspect.signature(thing))
        assert not any(sign in text for sign in (": ", "->", "egyptfrac", "<")), (thing, text)


def test_help_reads_as_the_docs_do():
    text = "".join(pydoc.plain(pydoc.render_doc(ef.expand)).split())
    assert "expand(value,method='greedy',*,whole=False," in text
    assert str(inspect.signature(ef.expand("3/7").steps)) == "(*, max_digits=None)"


def test_the_annotations_remain():
    hints = typing.get_type_hints(ef.expand)
    assert (hints["whole"], hints["return"]) == (bool, ef.Expansion)
