"""qweft in Qiskit: a backend that estimates or simulates, and an analysis pass."""

import random
import uuid
from concurrent.futures import Future, ThreadPoolExecutor
from concurrent.futures import TimeoutError as FutureTimeout
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit import controlflow, library
from qiskit.converters import dag_to_circuit
from qiskit.providers import BackendV2, JobStatus, JobTimeoutError, JobV1, Options
from qiskit.result import Result
from qiskit.transpiler import AnalysisPass, Target

from . import _requests
from ._circuits import result_order, to_qasm
from ._errors import InputError

__all__ = ["EstimatePass", "QweftBackend", "QweftJob", "to_qasm"]

# Gates that the transpiler must leave whole, because qweft has its own construction for them.
OF_ANY_WIDTH = {
    "ModularAdder": library.ModularAdderGate,
    "HalfAdder": library.HalfAdderGate,
    "FullAdder": library.FullAdderGate,
    "mcx": library.MCXGate,
    "if_else": controlflow.IfElseOp,
    "for_loop": controlflow.ForLoopOp,
    "while_loop": controlflow.WhileLoopOp,
    "switch_case": controlflow.SwitchCaseOp,
    "break_loop": controlflow.BreakLoopOp,
    "continue_loop": controlflow.ContinueLoopOp,
}
GATES = (
    "id x y z h s sdg sx sxdg t tdg p rx ry rz u cx cy cz ch cp crx cry crz swap ccx ccz cswap "
    "rxx ryy rzz measure reset"
)


class QweftBackend(BackendV2):  # type: ignore[misc]
    """With `mode="estimate"` a job gives estimates, and with `mode="simulate"` Qiskit's counts.

    `temporary_ands` is as in `to_qasm`, and all further options as in `qweft.estimate`.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(name="qweft", description="HGP codes on neutral atoms")
        self.options.update_options(**options)
        self._target = Target(num_qubits=None)
        standard = library.get_standard_gate_name_mapping()
        for name in GATES.split():
            self._target.add_instruction(standard[name])
        for name, kind in OF_ANY_WIDTH.items():
            self._target.add_instruction(kind, name=name)

    @classmethod
    def _default_options(cls) -> Options:
        return Options(mode="estimate", shots=1024, seed_simulator=None, temporary_ands=True)

    @property
    def target(self) -> Target:
        return self._target

    @property
    def max_circuits(self) -> None:
        return None

    def run(self, run_input: Any, **options: Any) -> "QweftJob":
        """Asking for `shots` implies the mode `simulate`."""
        implied = {"mode": "simulate"} if "shots" in options else {}
        merged = {**dict(self.options.items()), **implied, **options}
        if merged["mode"] not in ("estimate", "simulate"):
            raise InputError(f"mode: '{merged['mode']}' is not estimate or simulate", "mode")
        job = QweftJob(self, run_input, merged)
        job.submit()
        return job


class QweftJob(JobV1):  # type: ignore[misc]
    """Its result is an `Estimate`, a list of them for a list of circuits, or Qiskit's `Result`."""

    def __init__(self, backend: QweftBackend, circuits: Any, options: dict[str, Any]) -> None:
        super().__init__(backend, str(uuid.uuid4()))
        self._single = isinstance(circuits, QuantumCircuit)
        # Copies, because the caller may go on to change the circuits while the job runs.
        self._circuits = [circuit.copy() for circuit in ([circuits] if self._single else circuits)]
        self._options = options
        self._future: Future[Any] = Future()

    def submit(self) -> None:
        worker = ThreadPoolExecutor(1)
        self._future = worker.submit(self._work)
        worker.shutdown(wait=False)

    def result(self, timeout: float | None = None) -> Any:
        try:
            return self._future.result(timeout)
        except FutureTimeout:
            if self._future.done():
                raise
            raise JobTimeoutError(f"the job is still running after {timeout} s") from None
        except KeyboardInterrupt:
            _requests.shutdown()
            raise

    def status(self) -> JobStatus:
        if not self._future.done():
            return JobStatus.RUNNING
        return JobStatus.ERROR if self._future.exception() else JobStatus.DONE

    def _work(self) -> Any:
        options = dict(self._options)
        mode, shots, seed = (options.pop(name) for name in ("mode", "shots", "seed_simulator"))
        options.pop("memory", None)
        if mode == "estimate":
            estimates = [_requests.estimate(circuit, **options) for circuit in self._circuits]
            return estimates[0] if self._single else estimates
        # The first circuit has the seed itself, and each other one its own.
        seeds = [None if seed is None else seed + i for i in range(len(self._circuits))]
        experiments = [
            experiment(circuit, _requests.run(circuit, shots, own, **options), shots, own)
            for circuit, own in zip(self._circuits, seeds, strict=True)
        ]
        names = {"backend_name": "qweft", "backend_version": "", "job_id": self.job_id()}
        return Result.from_dict({**names, "success": True, "results": experiments})


def experiment(
    circuit: QuantumCircuit, counts: dict[str, int], shots: int, seed: int | None
) -> dict[str, Any]:
    order = result_order(circuit)
    by_value: dict[str, int] = {}
    for result, count in counts.items():
        bits = zip(order, reversed(result.replace(" ", "")), strict=False)
        value = hex(sum(int(bit) << index for index, bit in bits))
        by_value[value] = by_value.get(value, 0) + count
    header = {"name": circuit.name, "memory_slots": len(order), "metadata": circuit.metadata}
    if sum(register.size for register in circuit.cregs) == len(order):
        header["creg_sizes"] = [[register.name, register.size] for register in circuit.cregs]
    memory = [value for value, count in by_value.items() for _ in range(count)]
    # Qiskit's samplers read the shots one by one, and expect them in no order.
    random.Random(seed).shuffle(memory)
    data = {"counts": by_value, "memory": memory}
    return {"shots": shots, "success": True, "header": header, "data": data}


class EstimatePass(AnalysisPass):  # type: ignore[misc]
    """Puts the circuit's `Estimate` in the property set, as `qweft_estimate`."""

    def __init__(self, *, temporary_ands: bool = True, **options: Any) -> None:
        super().__init__()
        self._options = {**options, "temporary_ands": temporary_ands}

    def run(self, dag: Any) -> None:
        circuit = dag_to_circuit(dag)
        self.property_set["qweft_estimate"] = _requests.estimate(circuit, **self._options)
