"""What a public module shows of itself."""

import inspect
from importlib import import_module
from types import FunctionType, ModuleType
from typing import Any


def publish(namespace: dict[str, Any]) -> None:
    """Makes tab completion offer only `__all__`, and pickles and help() name the public place.

    A name in `__all__` that is not yet defined is a submodule, and is imported on first use.
    """
    module, names = namespace["__name__"], namespace["__all__"]

    def submodule(name: str) -> ModuleType:
        if name not in names:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return import_module(f"{module}.{name}")

    namespace.update(__dir__=lambda: list(names), __getattr__=submodule)
    for name in names:
        if callable(namespace.get(name)):
            namespace[name].__module__ = module
            _show_plainly(namespace[name])


def _show_plainly(thing: Any) -> None:
    """Leaves the annotations out of the signature of a function, or those of a class's methods.

    Python spells an alias out, in hundreds of characters of private names. The docstring says what
    each argument takes, and `typing.get_type_hints` still finds the annotations.
    """
    if isinstance(thing, type):
        for base in thing.__mro__:
            if base.__module__.partition(".")[0] == "egyptfrac":
                for name, member in vars(base).items():
                    if not name.startswith("_") or name.endswith("__"):
                        _show_function(getattr(member, "__func__", member))
    else:
        _show_function(thing)


def _show_function(function: Any) -> None:
    is_annotated = isinstance(function, FunctionType) and bool(function.__annotations__)
    if is_annotated and not hasattr(function, "__signature__"):
        parameters = inspect.signature(function).parameters.values()
        function.__signature__ = inspect.Signature(
            [parameter.replace(annotation=parameter.empty) for parameter in parameters]
        )
