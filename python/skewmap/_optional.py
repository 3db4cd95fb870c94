"""The packages that only some functions need. They are loaded when one of those is called."""

import importlib
from typing import Any

ON_PYPI = {"dask.array": '"dask[array]"'}


def require(module: str, purpose: str) -> Any:  # noqa: ANN401
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f"{purpose} needs {module.partition('.')[0]}, which cannot be imported ({error}). "
            f"Install it with: pip install {ON_PYPI.get(module, module)}",
            name=module,
        ) from error
