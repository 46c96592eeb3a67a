"""Digital redesign from Python, with the models of SciPy or python-control.

    from scipy.signal import lti
    import intersample

    result = intersample.redesign(lti([10], [1, 1, 0]), lti([0.416, 1], [0.139, 1]), 0.157)
    print(result.advice)
    print(result.controller)

This module only converts models and calls the command ``intersample``. See docs/front-ends.md.
"""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

try:
    import numpy as np
    from scipy import signal
    _HAS_SCIPY = True
except ImportError:
    _HAS_SCIPY = False

__all__ = ["BadInputError", "IntersampleError", "IntersampleWarning", "NoSolutionError", "Result", "redesign"]

_MODEL_KEYS = ("plant", "controller", "filter", "weight", "digital_controller")
_NAMED_MODELS = ("variants", "blocks")
_FLAGS = ("method", "solver", "objective", "out", "precision", "limits", "input_range")
# SciPy writes a model as a tuple too, whose length says its form.
_TUPLE_KEYS = {2: ("num", "den"), 3: ("zeros", "poles", "gain"), 4: ("A", "B", "C", "D")}
# Past this relative change of the response, rounded polynomials no longer stand for the controller that was checked.
_NOTABLE_ROUNDING = 1e-4


class IntersampleError(Exception):
    """The command could not be run, or failed."""


class BadInputError(IntersampleError, ValueError):
    """The problem cannot be used. The message names the key, the cause and the fix."""


class NoSolutionError(IntersampleError):
    """The problem is valid, but no controller was found. The message says what to try."""


class IntersampleWarning(UserWarning):
    """Something to know before the controller is used."""


@dataclass(frozen=True)
class Result:
    """The recommended controller and its figures. If no design can be recommended, the first three are empty."""

    controller: Any
    """A discrete model of the same kind as the analog controller. For equations, a dict with a model for each task."""
    method: str | None
    figures: dict[str, Any] = field(repr=False)
    """Of the recommended design: degradation, noise_ratio, peak_sensitivity, faults, margins and the rest."""
    advice: str
    analog: dict[str, Any] = field(repr=False)
    """The figures of the analog loop."""
    designs: dict[str, dict[str, Any]] = field(repr=False)
    """The figures of every design, by its method."""
    report: dict[str, Any] = field(repr=False)
    """All that the command prints with --json."""
    _form: _Form = field(repr=False)

    @property
    def parameters(self) -> dict[str, float]:
        """The gains of the recommended design by name, where the problem has gains to tune."""
        return dict(self.figures.get("parameters") or {})

    def controller_of(self, method: str) -> Any:
        """The controller of any design, whether or not its loop is stable."""
        design = self.designs[method]
        if not design.get("controller") and not design.get("tasks"):
            raise NoSolutionError(f"{method}: {design.get('failure')}")
        return self._form.controller(design, self.report.get("bandwidth"))


@dataclass(frozen=True)
class _Form:
    """How the user gave the controller, and so how the digital one comes back."""

    like: Any
    """The model whose library and class it gets, or None."""
    names: dict[str, Any]
    """Those of a python-control controller and its signals, by which interconnect wires it."""
    by_task: bool

    def controller(self, design: dict[str, Any], bandwidth: float | None) -> Any:
        if design.get("controller"):
            return _model_like(self.like, design["controller"], bandwidth, self.names)
        models = {name: _model_like(self.like, task["controller"], bandwidth,
                                    self.names or {"inputs": task["inputs"], "outputs": [name]})
                  for name, task in design["tasks"].items()}
        return models if self.by_task or len(models) > 1 else next(iter(models.values()))


@dataclass(frozen=True)
class _Table:
    """A frequency response, which goes to the command as a CSV file."""

    text: str


def redesign(plant: Any, controller: Any, period: Any, *, flags: Sequence[str] = (), **keys: Any) -> Result:
    """Finds the digital controller that best replaces an analog one, where u = controller * (r - y).

    A model is a SciPy or python-control model, a SciPy tuple, or whatever a problem file takes: a number, an expression,
    a dict such as {"file": "rig.mat"}, or a list of rows. {"model": G, "delay": 0.5} adds a dead time. Times are in seconds.
    A plant may also be python-control's frd. The plant and the controller of a diagram are equations, as a text or a list of lines.

    The keywords are the keys of a problem file, such as filter, variants or noise_limit, and the flags method, solver,
    objective, out, precision, limits and input_range. ``flags`` holds any further arguments of the command.
    """
    if isinstance(flags, str):
        raise BadInputError('flags: give a list with one item for each argument, as in ["--taps", "8"]')
    given = {"plant": plant, "controller": controller, "period": period, **keys}
    given = {key: value for key, value in given.items() if value is not None}
    arguments = [f"--{key.replace('_', '-')}={_argument(given.pop(key))}" for key in _FLAGS
                 if key in given and not isinstance(given[key], Mapping)]
    report = _run([*arguments, *flags], {key: _value_of(key, value) for key, value in given.items()})

    designs = {design["method"]: design for design in report["designs"]}
    method, advice = report["recommendation"], report.get("advice", "")
    blocks = keys["blocks"].values() if isinstance(keys.get("blocks"), Mapping) else ()
    like = next((model for model in map(_unwrapped, (controller, plant, *blocks)) if _is_model(model)), None)
    form = _Form(like, _names_of(_unwrapped(controller)), _are_equations(controller))
    figures = designs[method] if method else {}
    if not method:
        warnings.warn(f"no design can be recommended. {advice}".strip(), IntersampleWarning, stacklevel=2)
    elif figures.get("faults"):
        faults = " ".join(figures["faults"])
        warnings.warn(f"the recommended design, {method}, has faults. {faults}", IntersampleWarning, stacklevel=2)
    digital = form.controller(figures, report.get("bandwidth")) if method else None
    return Result(digital, method, figures, advice, report.get("analog", {}), designs, report, form)


def _launcher() -> list[str]:
    """The command named by INTERSAMPLE, or that of the wheel, archive or checkout around this file, or the one on the PATH."""
    if os.environ.get("INTERSAMPLE"):
        return [os.environ["INTERSAMPLE"]]
    here = Path(__file__).resolve().parent
    name = "intersample.cmd" if os.name == "nt" else "intersample"
    for folder in here / "intersample_command" / "bin", here.parent / "bin", here.parent:
        if (folder / name).is_file():
            # Some ways of unpacking an archive lose the permission to execute.
            return [str(folder / name)] if os.name == "nt" else ["sh", str(folder / name)]
    found = shutil.which("intersample")
    if not found:
        raise IntersampleError("the command intersample was not found; put it on the PATH, or name it in INTERSAMPLE")
    return [found]


def _run(arguments: list[str], problem: dict[str, Any]) -> dict[str, Any]:
    command = [*_launcher(), "redesign", "-", "--json", "--quiet", *arguments]
    with tempfile.TemporaryDirectory() as folder:
        def saved(table: _Table) -> str:
            file = Path(folder, f"frd{len(os.listdir(folder)) + 1}.csv")
            file.write_text(table.text)
            return str(file)

        text = json.dumps(problem, default=saved)
        try:
            done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", errors="replace")
        except OSError as fault:
            raise IntersampleError(f"{command[0]} cannot be run ({fault.strerror}); check its name") from fault
    # The user wrote no file, so its name and line would only confuse.
    lines = [re.sub(r"^intersample: |standard input(, line \d+)?[,:] ", "", line).replace(folder + os.sep, "")
             for line in done.stderr.splitlines()]
    printed = [line.split(": ", 1)[1] for line in lines if line.startswith("Warning: ")]
    for warning in printed:
        warnings.warn(warning, IntersampleWarning, stacklevel=3)
    if done.returncode != 0:
        message = "\n".join(line for line in lines if not line.startswith(("Warning: ", "Picked up ", "NOTE: Picked up ")))
        kind = {2: BadInputError, 3: NoSolutionError}.get(done.returncode, IntersampleError)
        raise kind(message or done.stdout.strip() or f"the command ended with status {done.returncode}")
    try:
        report: dict[str, Any] = json.loads(done.stdout)
    except ValueError:
        raise IntersampleError(f"the command printed something other than JSON: {done.stdout[:200]}") from None
    for warning in report.get("warnings", ()):
        if not any(warning in line for line in done.stderr.splitlines()):
            warnings.warn(warning, IntersampleWarning, stacklevel=3)
    return report


def _argument(value: Any) -> str:
    several = isinstance(value, (list, tuple)) or (_HAS_SCIPY and isinstance(value, np.ndarray))
    return ",".join(map(str, value)) if several else str(value)


def _is_model(value: Any) -> bool:
    """python-control's models are known by their attributes, so that it need not be installed."""
    return hasattr(value, "dt") and any(hasattr(value, name) for name in ("A", "num", "gain"))


def _is_response(value: Any) -> bool:
    return hasattr(value, "omega") and (hasattr(value, "frdata") or hasattr(value, "fresp"))


def _are_equations(value: Any) -> bool:
    lines = value if isinstance(value, (list, tuple)) else [value]
    return any(isinstance(line, str) and re.search(r"(?m)^[ \t]*\w+[ \t]*=[ \t]*\S", line) for line in lines)


def _names_of(model: Any) -> dict[str, Any]:
    if not hasattr(model, "input_labels"):
        return {}
    generic = re.fullmatch(r"sys\[\d*\]", model.name)
    return {"inputs": model.input_labels, "outputs": model.output_labels, **({} if generic else {"name": model.name})}


def _unwrapped(value: Any) -> Any:
    return value.get("model") if isinstance(value, Mapping) else value


def _value_of(key: str, value: Any) -> Any:
    if key in _NAMED_MODELS and isinstance(value, Mapping):
        return {str(name): _model(plant, f"{key}.{name}") for name, plant in value.items()}
    return _model(value, key) if key in _MODEL_KEYS else _plain(value, key)


def _model(value: Any, key: str) -> Any:
    """A model in the terms of a problem file."""
    if isinstance(value, tuple) and not _are_equations(value):
        if len(value) not in _TUPLE_KEYS:
            raise BadInputError(f"{key}: a tuple is (num, den), (zeros, poles, gain) or (A, B, C, D); use lists for a matrix")
        return _plain(dict(zip(_TUPLE_KEYS[len(value)], value)), key)
    if isinstance(value, list):
        if any(isinstance(item, tuple) for item in value):
            raise BadInputError(f"{key}: a tuple in a list may be a row or a model; write a row as a list, and a model as an lti")
        return [_model(item, key) for item in value]
    if isinstance(value, Mapping) and "model" in value:
        model = value["model"]
        inner = _response(model, key, "sampled" in value) if _is_response(model) else _model(model, key)
        others = _plain({name: item for name, item in value.items() if name != "model"}, key)
        if isinstance(inner, dict) and inner.keys() & others.keys():
            raise BadInputError(f"{key}: {', '.join(inner.keys() & others.keys())} is given twice; keep one of the two")
        return {**(inner if isinstance(inner, dict) else {"tf": inner}), **others}
    return _plain(value, key)


def _response(data: Any, key: str, knows_sampling: bool = False) -> dict[str, Any]:
    values = data.frdata if hasattr(data, "frdata") else data.fresp
    if values.shape[:2] != (1, 1):
        raise BadInputError(f"{key}: the frd has several inputs or outputs; give one channel, as in G[0, 0]")
    if data.dt and not knows_sampling:
        raise BadInputError(f'{key}: the frd is discrete; if it holds the hold and the computation delay, give {{"model": G, '
                            '"sampled": True}, and otherwise give the continuous response')
    rows = (f"{float(w)!r},{float(g.real)!r},{float(g.imag)!r}\n" for w, g in zip(data.omega, values[0, 0]))
    return {"file": _Table("Frequency (rad/s),Real,Imaginary\n" + "".join(rows))}


def _keys_of(model: Any) -> dict[str, Any]:
    """SciPy marks a continuous model by dt = None. python-control does so by 0, and None suits both time domains."""
    of_scipy = isinstance(model, (signal.lti, signal.dlti))
    period = {"dt": model.dt or 0} if of_scipy or model.dt is not None else {}
    if hasattr(model, "A"):
        return {"A": model.A, "B": model.B, "C": model.C, "D": model.D, **period}
    if not hasattr(model, "num"):
        return {"zeros": model.zeros, "poles": model.poles, "gain": model.gain, **period}
    if of_scipy:
        rows = [[{"num": num, "den": model.den}] for num in np.atleast_2d(model.num)]
    else:
        rows = [[{"num": num, "den": den} for num, den in zip(*row)] for row in zip(model.num, model.den)]
    return {**(rows[0][0] if len(rows) == len(rows[0]) == 1 else {"tf": rows}), **period}


def _plain(value: Any, key: str) -> Any:
    """What JSON can hold. Python prints a float with every digit that it needs."""
    if _HAS_SCIPY and isinstance(value, (np.ndarray, np.generic)):
        return _plain(value.tolist(), key) if value.dtype != np.longdouble else value.astype(float).tolist()
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, complex):
        return {"re": value.real, "im": value.imag} if value.imag else value.real
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(name): _plain(item, f"{key}.{name}") for name, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_plain(item, key) for item in value]
    if _is_response(value):
        return _response(value, key)
    if _is_model(value):
        return _plain(_keys_of(value), key)
    raise BadInputError(f"{key}: a {type(value).__name__} cannot be used; give a linear model, a number, a string, a list or a dict")


def _model_like(like: Any, saved: dict[str, Any], bandwidth: float | None, names: dict[str, Any]) -> Any:
    """The saved matrices as a model of the same library and form as ``like``, where that form can hold them."""
    if not _HAS_SCIPY:
        return saved
    d = np.array(saved["D"], float)
    n, (outputs, inputs), period = len(saved["A"]), d.shape, saved["period"]
    a, b, c = (np.reshape(np.array(saved[name], float), shape) for name, shape in
               (("A", (n, n)), ("B", (n, inputs)), ("C", (outputs, n))))
    of_scipy = like is None or isinstance(like, (signal.lti, signal.dlti))
    if hasattr(like, "A") or (of_scipy and d.size > 1):
        if of_scipy:
            return signal.StateSpace(a, b, c, d, dt=period)
        import control
        return control.StateSpace(a, b, c, d, period, **names)

    poles = np.linalg.eigvals(a)
    den = np.atleast_1d(np.real(np.poly(poles)))
    nums = [[_numerator(a, b[:, j], c[i], d[i, j], den) for j in range(inputs)] for i in range(outputs)]
    if isinstance(like, signal.ZerosPolesGain):
        zeros = np.linalg.eigvals(a - b @ c / d[0, 0]) if d[0, 0] else np.roots(nums[0][0])
        return signal.ZerosPolesGain(zeros, poles, nums[0][0][0], dt=period)

    circle = np.exp(1j * min(np.pi, (bandwidth or np.inf) * period) * np.logspace(-2, 0, 9))
    if np.finfo(float).eps * np.abs(den).sum() > _NOTABLE_ROUNDING * np.abs(circle[:, None] - poles).prod(axis=1).min():
        warnings.warn("polynomials cannot hold this controller accurately; pass the analog controller in state space, "
                      "and the digital one comes back in that form", IntersampleWarning, stacklevel=3)
    if of_scipy:
        model = signal.TransferFunction([1], den, dt=period)
        # The constructor would drop leading coefficients below 1e-14, whatever the gain.
        model.num = nums[0][0]
        return model
    import control
    return control.TransferFunction(nums, [[den.copy() for _ in row] for row in nums], period, **names)


def _numerator(a: Any, b: Any, c: Any, d: float, den: Any) -> Any:
    """The denominator times the pulse response d, cb, cab, ... Unlike scipy.signal.ss2tf, this keeps the digits of a small gain."""
    pulse = [d]
    for _ in range(len(a)):
        pulse.append(c @ b)
        b = a @ b
    num = np.trim_zeros(np.convolve(den, pulse)[: len(den)], "f")
    return num if num.size else np.zeros(1)
