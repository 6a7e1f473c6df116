"""Public classes stay small by wrapping an internal object, which has plain attributes for the rest of the package."""

from typing import Any, Generic, TypeVar

Inner = TypeVar("Inner")
Public = TypeVar("Public", bound="Facade[Any]")


class Facade(Generic[Inner]):
    __wrapped__: Inner


def internals(facade: Facade[Inner]) -> Inner:
    return facade.__wrapped__


def wrapped(public: type[Public], inner: Any) -> Public:
    """Without calling the constructor, which is for users."""
    facade = public.__new__(public)
    facade.__wrapped__ = inner
    return facade
