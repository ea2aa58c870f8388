"""How kernels are compiled, and where their machine code is kept between runs."""

import hashlib
import os
import re
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, SupportsInt, TypeVar, cast

import numba
import numpy as np
import platformdirs

from toolswitch_core.seals import guard, is_sealed

Function = TypeVar("Function", bound=Callable[..., Any])
_PACKAGE = Path(__file__).parent
_OPTIONS = {"error_model": "numpy"}
# Two options that numba does not document. `_nrt=False` spares reference counts, with which `lru`
# takes half as long again. `no_cpython_wrapper=True` spares a third of the time to compile.
# Kernels call helpers of their own family only, so an edit recompiles no other family.
_FAMILIES = {
    "engine": ("engine/**/*.py", "policies/**/*.py"),
    "offline": ("offline/**/*.py",),
    "scheduling": ("scheduling/**/*.py",),
}
_SHARED = ("compiled.py", "limits.py")

# Widens a 32-bit field, so that a helper is compiled for one integer type instead of several.
wide = cast(Callable[[SupportsInt], int], np.int64)


def hot_kernel(function: Function) -> Function:
    """Compile an entry point on first use. It frees the GIL, so threads run it side by side.

    Like all hot code here it does no reference counting, so it cannot allocate.
    """
    return _compile(function, nogil=True, _nrt=False)


def hot_helper(function: Function) -> Function:
    """Compile a function that only compiled code calls, and inline it there."""
    return numba.njit(**_OPTIONS, no_cpython_wrapper=True, _nrt=False, forceinline=True)(function)


def hook(function: Function) -> Function:
    """Compile a function that the engine calls by address."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True)


def allocating_hook(function: Function) -> Function:
    return _compile(function, no_cpython_wrapper=True)


def is_cached(kernel: Callable[..., object]) -> bool:
    folder = _folder_of(kernel)
    return folder is not None and is_sealed(folder)


def has_cached_kernels(family: str) -> bool:
    folder = cache_folder(family)
    return folder is not None and any(map(is_sealed, folder.glob("*/")))


def _compile(function: Function, **options: bool) -> Function:
    folder = _folder_of(function)
    # numba reads the setting while decorating; other users of numba keep their own.
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        kernel = numba.njit(cache=folder is not None, **_OPTIONS, **options)(function)
    finally:
        numba.config.CACHE_DIR = theirs
    if folder and kernel is not function:  # NUMBA_DISABLE_JIT leaves it as it is
        guard(kernel, folder)
    return kernel


def _folder_of(function: Callable[..., object]) -> Path | None:
    package = function.__module__.removeprefix(f"{__package__}.").partition(".")[0]
    folder = cache_folder(package if package in _FAMILIES else "engine")
    module = function.__module__.rpartition(".")[2]
    return folder and folder / re.sub(r"\W", "", f"{module}_{function.__name__}")


@cache
def cache_folder(family: str = "engine") -> Path | None:
    """A writable folder for this version of a family's kernels, or None if there is none.

    numba does not notice an edit to a callee in another file, so the folder is named after the
    text of every file that can hold a kernel or its constants.
    """
    digest = hashlib.sha256(
        f"{_PACKAGE} {numba.__version__} {sys.implementation.cache_tag}".encode()
    )
    for pattern in (*_SHARED, *_FAMILIES[family]):
        for path in sorted(_PACKAGE.glob(pattern)):
            digest.update(path.read_bytes())
    for root in _cache_roots():
        with suppress(OSError):
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            folder = root / digest.hexdigest()[:16]
            folder.mkdir(exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


def _cache_roots() -> list[Path]:
    chosen = os.environ.get("TOOLSWITCH_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR")
    roots = [Path(chosen)] if chosen else []
    roots.append(platformdirs.user_cache_path("toolswitch", appauthor=False))
    if hasattr(os, "getuid"):
        # Cached code is executed, so a shared folder will do only if it is ours.
        spare = Path(tempfile.gettempdir()) / f"toolswitch-{os.getuid()}"
        if not spare.exists() or spare.lstat().st_uid == os.getuid():
            roots.append(spare)
    return roots
