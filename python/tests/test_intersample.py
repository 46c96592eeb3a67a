"""Runs the front end on the real command. It needs python-control. .ci/check-archive puts the archive's module on PYTHONPATH."""

import contextlib
import json
import os
import tempfile
import unittest
import warnings
from pathlib import Path
from unittest import mock

import control
import numpy as np
from numpy.testing import assert_allclose
from scipy import signal

import intersample

PLANT, PERIOD = signal.lti([10], [1, 1, 0]), 0.05
NUM, DEN = [np.pi / 7, 1], [1 / 7, 1]
POINTS = np.exp(1j * np.array([0.01, 0.5, 3]))
TUSTIN = np.polyval(NUM, 2 / PERIOD * (POINTS - 1) / (POINTS + 1)) / np.polyval(DEN, 2 / PERIOD * (POINTS - 1) / (POINTS + 1))


def response(model):
    if hasattr(model, "A"):
        return np.array([(model.C @ np.linalg.solve(z * np.eye(len(model.A)) - model.A, model.B) + model.D)[0, 0] for z in POINTS])
    if isinstance(model, control.TransferFunction):
        return model(POINTS)
    return np.polyval(model.to_tf().num, POINTS) / np.polyval(model.to_tf().den, POINTS)


def tustin(plant, controller, **keys):
    return intersample.redesign(plant, controller, PERIOD, method="tustin", **keys)


def error(result):
    return result.designs["tustin"]["error"]["upper"]


@contextlib.contextmanager
def folder():
    before = os.getcwd()
    with tempfile.TemporaryDirectory(suffix=" it's here") as name:
        os.chdir(name)
        try:
            yield Path(name)
        finally:
            os.chdir(before)


class Models(unittest.TestCase):
    def test_each_scipy_form_comes_back_with_every_digit(self):
        analog = signal.lti(NUM, DEN)
        for form in ("to_tf", "to_zpk", "to_ss"):
            with self.subTest(form):
                digital = tustin(getattr(PLANT, form)(), getattr(analog, form)()).controller
                self.assertIs(type(digital), type(getattr(signal.dlti([1], [1, 1]), form)()))
                self.assertEqual(digital.dt, PERIOD)
                assert_allclose(response(digital), TUSTIN, rtol=1e-13)

    def test_python_controls_forms_come_back_with_their_names(self):
        plant = control.tf(PLANT.num, PLANT.den, None, inputs="u", outputs="y")
        held = control.c2d(control.ss(control.tf(PLANT.num, PLANT.den), inputs="u", outputs="y"), PERIOD)
        for form in control.tf, control.ss:
            analog = form(control.tf(NUM, DEN), inputs="e", outputs="u", name="lead")
            digital = tustin(plant, analog).controller
            self.assertEqual((type(digital), digital.name), (type(analog), "lead"))
            assert_allclose(response(digital), TUSTIN, rtol=1e-13)
            loop = control.interconnect([held, digital, control.summing_junction(["r", "-y"], "e")], inputs="r", outputs="y")
            assert_allclose(loop(POINTS), 1 / (1 + 1 / (held(POINTS) * TUSTIN)), rtol=1e-9)

    def test_a_frequency_response_is_fitted(self):
        data = control.frd(control.tf(PLANT.num, PLANT.den), np.logspace(-1.5, 2, 60))
        fitted = tustin(data, (NUM, DEN), variants={"half": 0.5 * data}).figures["variants"]
        exact = tustin(PLANT, (NUM, DEN), variants={"half": "5/(s(s+1))"}).figures["variants"]
        for name in exact:
            assert_allclose(fitted[name]["peak_sensitivity"], exact[name]["peak_sensitivity"], rtol=1e-4)
        with self.assertRaisesRegex(ValueError, "^plant: the frd is discrete"):
            tustin(control.frd(control.tf(1, [1, -0.5], PERIOD), [1, 2]), 1)

    def test_a_tiny_gain_and_a_static_one_survive(self):
        digital = tustin(([1e17], PLANT.den), (np.array(NUM) * 1e-16, DEN)).controller
        assert_allclose(np.polyval(digital.num, POINTS) / np.polyval(digital.den, POINTS), 1e-16 * TUSTIN, rtol=1e-13)
        assert_allclose(response(tustin(signal.lti([], [-1 + 2j, -1 - 2j], 5), 0.1).controller), 0.1, rtol=1e-15)

    def test_models_in_keys_and_files_equal_their_expressions(self):
        controller = signal.lti(NUM, DEN)
        typed = tustin("exp(-0.02s)*10/(s(s+1))", controller, filter="1/(0.01s+1)", computation_delay="10 ms")
        with folder():
            Path("my filter.json").write_text(json.dumps({"num": [1], "den": [0.01, 1]}))
            held = tustin({"model": PLANT, "delay": 0.02}, controller, filter={"file": Path("my filter.json")}, weight=None,
                          computation_delay=np.float64(0.01), digital_controller=typed.controller_of("tustin"),
                          out="my results", precision="float", limits=(-1, 1))
            self.assertIn("float", Path("my results/redesign/tustin.h").read_text())
        assert_allclose([error(held), held.designs["digital_controller"]["error"]["upper"]], error(typed), rtol=1e-6)

    def test_a_matrix_keeps_each_entry_in_its_place(self):
        lag = signal.lti([1], [1, 1])
        digital = tustin([[lag, 0], ["0.5/(s+2)", {"model": lag}]], np.array([[1, 0.25], [0, 2]])).controller
        assert_allclose(digital.D, [[1, 0.25], [0, 2]])

    def test_a_variant_has_the_figures_of_its_own_loop(self):
        slow = {"model": signal.lti([13], [1, 1, 0]), "delay": 0.01}
        both, alone = tustin(PLANT, (NUM, DEN), variants={"slow one": slow}), tustin(slow, (NUM, DEN))
        assert_allclose(both.figures["variants"]["slow one"]["degradation"], alone.figures["degradation"], rtol=1e-4)
        self.assertIn("peak_sensitivity", both.analog)


class Diagrams(unittest.TestCase):
    def test_each_task_comes_back_at_its_own_period_with_its_signals(self):
        result = intersample.redesign(
            ["w = motor*(v - load)", "x = w/s"],
            """
            wanted = kx*(r - x)
            v = (kp + 10/s)*(wanted - w)
            """,
            {"wanted": "20 ms", "v": 0.01}, computation_delay={"v": 0.001}, inputs=("r", "load"), error="r - x",
            parameters={"kx": 2, "kp": 3}, blocks={"motor": control.tf(4, [1, 1])}, sensitivity_limit=2, method="tustin")
        outer, inner = result.controller["wanted"], result.controller["v"]
        self.assertEqual((outer.dt, outer.input_labels, outer.output_labels), (0.02, ["r", "x"], ["wanted"]))
        self.assertEqual((inner.dt, inner.input_labels), (0.01, ["wanted", "w"]))
        pi = 3 + 0.05 * (POINTS + 1) / (POINTS - 1)
        assert_allclose(inner(POINTS)[0], [pi, -pi], rtol=1e-12)

    def test_retuned_gains_are_those_of_the_controller(self):
        result = intersample.redesign(PLANT, "pid(0.3, 0.1)", 0.2, tune=["Kp", "Ki"], method="retuned")
        gains = result.parameters
        self.assertNotEqual(gains["Ki"], 0.1)
        assert_allclose(response(result.controller), gains["Kp"] + gains["Ki"] * 0.1 * (POINTS + 1) / (POINTS - 1), rtol=1e-9)


class Protocol(unittest.TestCase):
    def test_named_plants_go_in_and_faults_come_out_as_a_warning(self):
        """A stand-in for the command keeps the problem, and answers with a design that has a fault."""
        saved = {"A": [], "B": [], "C": [[]], "D": [[2]], "period": PERIOD}
        answer = {"recommendation": "tuned", "advice": "Sample faster.", "bandwidth": 1, "analog": {"peak_sensitivity": 1.2},
                  "warnings": ["Check the sign."],
                  "designs": [{"method": "tuned", "faults": ["It is noisy."], "controller": saved}]}
        with folder() as place, mock.patch.dict(os.environ, INTERSAMPLE=str(place / "command")):
            Path("command").write_text(f"#!/bin/sh\ncat >problem.json; echo '{json.dumps(answer)}'")
            Path("command").chmod(0o755)
            with warnings.catch_warnings(record=True) as raised:
                warnings.simplefilter("always")
                result = intersample.redesign("k/s", 1, PERIOD, parameters={"k": "2 \u00b130%"}, limits={"u": (-1, 1)},
                                              variants={"model": PLANT, "a b": {"model": "1/s", "delay": 1 / 3}})
            problem = json.loads(Path("problem.json").read_text())
        self.assertEqual(problem["variants"], {"model": {"num": [10], "den": [1, 1, 0], "dt": 0}, "a b": {"tf": "1/s", "delay": 1 / 3}})
        self.assertEqual((problem["parameters"], problem["limits"]), ({"k": "2 \u00b130%"}, {"u": [-1, 1]}))
        self.assertEqual([str(warning.message) for warning in raised],
                         ["Check the sign.", "the recommended design, tuned, has faults. It is noisy."])
        self.assertEqual((result.advice, result.analog), (answer["advice"], answer["analog"]))


class Errors(unittest.TestCase):
    def test_bad_input_is_a_value_error_that_names_its_key(self):
        for keys, words in [({"filter": signal.dlti([1], [1, 0.5], dt=True)}, "^filter.dt: .*discrete"),
                            ({"tapps": 3}, "^tapps: unknown key; did you mean taps"),
                            ({"weight": object()}, "^weight: .*cannot be used")]:
            with self.subTest(words), self.assertRaisesRegex(ValueError, words):
                tustin(PLANT, 1, **keys)

    def test_an_unstable_design_is_not_returned_as_the_controller(self):
        with self.assertWarnsRegex(intersample.IntersampleWarning, "no design"):
            result = intersample.redesign(PLANT, (NUM, DEN), 1, method="tustin")
        self.assertIsNone(result.controller)
        self.assertFalse(result.designs["tustin"]["stable"])

    def test_each_exit_status_has_its_error(self):
        with folder() as place, mock.patch.dict(os.environ, INTERSAMPLE=str(place / "command")):
            with self.assertRaisesRegex(intersample.IntersampleError, "cannot be run"):
                tustin(PLANT, 1)
            Path("command").write_text("#!/bin/sh\necho 'intersample: shorten the period' >&2; exit 3")
            Path("command").chmod(0o755)
            with self.assertRaisesRegex(intersample.NoSolutionError, "^shorten the period$"):
                tustin(PLANT, 1)


if __name__ == "__main__":
    warnings.simplefilter("ignore", intersample.IntersampleWarning)
    unittest.main(warnings=False)
