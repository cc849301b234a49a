"""Optional compiled twins of the hottest array code.

`pip install` builds them where it finds a C compiler. Each caller has NumPy code for the same job,
which is the reference: the tests compare the two.
"""

import os
from typing import Any

# Raise it here and in module.c when a kernel's arguments or results change.
_INTERFACE = 3


def _load() -> Any:
    if os.environ.get("PROCFLOW_NO_KERNELS", "") not in ("", "0"):
        return None
    try:
        # Outside the package, so that it is found even when a clone hides the installed package.
        import _procflow_kernels as module
    except ImportError:
        return None
    return module if module.interface == _INTERFACE else None


compiled = _load()


def has(name: str) -> bool:
    """The networks' kernels exist only on processors with AVX2."""
    return hasattr(compiled, name)
