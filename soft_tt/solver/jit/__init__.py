"""Compiles kernels. No other folder knows Numba. `bundle.py`, `plain.py` and `processes.py` do without it."""


class CompileError(RuntimeError):
    """Numba could not be loaded, or could not compile the search. The input is not at fault."""

    def __init__(self, cause: BaseException) -> None:
        detail = next((line.strip() for line in str(cause).splitlines() if line.strip()), "")
        super().__init__(
            f"the search could not be compiled ({type(cause).__name__}: {detail[:200]}). "
            "Install softtt again in a fresh virtual environment."
        )
