package org.qweft.stim;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.internal.patches.RotatedCode;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.Circuit;
import org.qweft.gadgets.ColumnPort;
import org.qweft.gadgets.Parity;
import org.qweft.gadgets.Processor;

/**
 * The physical circuits of single patches: transversal CNOTs, and rounds with S and H in their
 * middle.
 */
final class PatchCircuits {
  private final Circuit circuit;
  private final MidRoundCode layout;
  private final int d;
  private final Map<Integer, PatchState> live = new TreeMap<>();

  /** Hands out the circuit's qubits, which stores and ports use too. */
  private final Processor owner;

  PatchCircuits(Circuit circuit, Processor owner, int d) {
    this.owner = owner;
    this.circuit = circuit;
    this.d = d;
    layout = new MidRoundCode(d);
  }

  void prepare(int slot, Basis basis) {
    PatchState patch = new PatchState(layout, owner.claim(layout.mirrors.length), basis);
    circuit.reset(basis, patch.data());
    live.put(slot, patch);
  }

  void cnot(int controlSlot, int targetSlot) {
    PatchState control = settled(controlSlot);
    PatchState target = settled(targetSlot);
    circuit.apply(
        Circuit.Operation.CX,
        IntStream.range(0, d * d)
            .flatMap(i -> IntStream.of(control.qubits[i], target.qubits[i]))
            .toArray());
    for (int c = 0; c < control.expected.length; c++) {
      (layout.code.checks.get(c).basis() == Basis.X ? control : target).expected[c] =
          control.expected(c).plus(target.expected(c));
    }
    target.x = target.x.plus(control.x);
    control.z = control.z.plus(target.z);
  }

  void quarterTurn(int slot, Basis basis) {
    PatchState patch = settled(slot);
    patch.quarterTurn = basis;
    correct(slot, basis, basis == Basis.Z ? patch.x : patch.z);
  }

  void hadamard(int slot) {
    PatchState patch = patch(slot).fresh || patch(slot).hadamard ? settled(slot) : patch(slot);
    patch.hadamard = true;
    Parity x = patch.x;
    patch.x = patch.z;
    patch.z = x;
  }

  void correct(int slot, Basis basis, Parity condition) {
    PatchState patch = patch(slot);
    if (basis == Basis.X) {
      patch.x = patch.x.plus(condition);
    } else {
      patch.z = patch.z.plus(condition);
    }
  }

  /** The patch takes part in its beat's round, and its data are read with the checks. */
  Parity measure(int slot, Basis basis) {
    return measure(slot, basis, true);
  }

  /** A decision comes at the start of its beat, and so before that round. */
  Parity measure(int slot, Basis basis, boolean afterRound) {
    PatchState patch = settled(slot);
    round(afterRound ? List.of(patch) : List.of());
    live.remove(slot);
    int first = circuit.measure(basis, patch.data());
    owner.release(patch.qubits);
    for (int c = 0; c < patch.expected.length; c++) {
      RotatedCode.Check check = layout.code.checks.get(c);
      if (check.basis() == basis) {
        circuit.detector(
            Parity.of(
                    IntStream.range(0, RotatedCode.LAYERS)
                        .map(layer -> layout.code.partner(check, layer))
                        .filter(data -> data >= 0)
                        .map(data -> first + data))
                .plus(patch.expected(c)));
      }
    }
    return Parity.of(IntStream.range(0, d).map(i -> first + (basis == Basis.X ? d * i : i)))
        .plus(basis == Basis.X ? patch.z : patch.x);
  }

  void round() {
    round(live.values());
  }

  /** The second half of a round turns an unrotated patch into a rotated one. */
  void receive(int slot, ColumnPort.Patch unrotated) {
    int[] qubits = new int[layout.mirrors.length];
    int[] places = layout.unrotated();
    IntStream.range(0, places.length).forEach(i -> qubits[places[i]] = unrotated.data().get(i));
    for (Basis basis : Basis.values()) {
      int[] outer = outerChecks(basis);
      Arrays.stream(outer).forEach(c -> qubits[d * d + c] = owner.claim(1)[0]);
      circuit.reset(basis, Arrays.stream(outer).map(c -> qubits[d * d + c]).toArray());
    }
    PatchState patch = new PatchState(layout, qubits, Basis.Z);
    Arrays.fill(patch.expected, Parity.ZERO);
    patch.x = unrotated.x();
    patch.z = unrotated.z();
    IntStream.range(RotatedCode.LAYERS / 2, RotatedCode.LAYERS)
        .forEach(layer -> layer(List.of(patch), layer));
    int half = patch.expected.length / 2;
    int first = circuit.measure(Basis.X, checks(List.of(patch), 0, half));
    circuit.measure(Basis.Z, checks(List.of(patch), half, half));
    Parity[] signs =
        IntStream.range(0, layout.mirrorFaces.length)
            .mapToObj(
                face ->
                    layout.mirrorFaces[face] < 0
                        ? Parity.ZERO
                        : (layout.basis(face) == Basis.X
                                ? unrotated.xChecks()
                                : unrotated.zChecks())
                            .get(layout.corner(face)))
            .toArray(Parity[]::new);
    patch.hear(c -> Parity.of(IntStream.of(first + c)), signs).forEach(circuit::detector);
    live.put(slot, patch);
  }

  /** The first half of a round turns the patch into an unrotated one, and ends it here. */
  ColumnPort.Patch handOver(int slot) {
    PatchState patch = settled(slot);
    live.remove(slot);
    int half = patch.expected.length / 2;
    circuit.reset(Basis.X, checks(List.of(patch), 0, half));
    circuit.reset(Basis.Z, checks(List.of(patch), half, half));
    IntStream.range(0, RotatedCode.LAYERS / 2).forEach(layer -> layer(List.of(patch), layer));
    Parity[] read = new Parity[patch.expected.length];
    for (Basis basis : Basis.values()) {
      int[] outer = outerChecks(basis);
      int[] atoms = Arrays.stream(outer).map(c -> patch.qubits[d * d + c]).toArray();
      int first = circuit.measure(basis, atoms);
      owner.release(atoms);
      for (int i = 0; i < outer.length; i++) {
        read[outer[i]] = Parity.of(IntStream.of(first + i));
        boolean met = layout.mirrorFaces[2 * outer[i]] >= 0;
        circuit.detector(read[outer[i]].plus(met ? patch.expected(outer[i]) : Parity.ZERO));
      }
    }
    Parity[] signs = patch.folded(c -> read[c]);
    Function<Basis, Map<Integer, Parity>> checks =
        basis ->
            IntStream.range(0, signs.length)
                .filter(face -> layout.mirrorFaces[face] >= 0 && layout.basis(face) == basis)
                .boxed()
                .collect(Collectors.toMap(layout::corner, face -> signs[face]));
    return new ColumnPort.Patch(
        Arrays.stream(layout.unrotated()).mapToObj(place -> patch.qubits[place]).toList(),
        checks.apply(Basis.X),
        checks.apply(Basis.Z),
        patch.x,
        patch.z);
  }

  private int[] outerChecks(Basis basis) {
    return IntStream.range(0, layout.code.checks.size())
        .filter(c -> !layout.isInCode(d * d + c) && layout.code.checks.get(c).basis() == basis)
        .toArray();
  }

  private void layer(Collection<PatchState> patches, int layer) {
    int[] pairs = layout.cnots(layer);
    circuit.apply(
        Circuit.Operation.CX,
        patches.stream()
            .flatMapToInt(patch -> Arrays.stream(pairs).map(place -> patch.qubits[place]))
            .toArray());
    patches.forEach(patch -> circuit.idlePatch(patch.qubits, RotatedCode.LAYERS));
  }

  private void round(Collection<PatchState> patches) {
    if (patches.isEmpty()) {
      return;
    }
    int half = layout.code.checks.size() / 2;
    circuit.reset(Basis.X, checks(patches, 0, half));
    circuit.reset(Basis.Z, checks(patches, half, half));
    circuit.tick();
    for (int layer = 0; layer < RotatedCode.LAYERS; layer++) {
      if (layer == RotatedCode.LAYERS / 2) {
        patches.forEach(this::fold);
      }
      layer(patches, layer);
    }
    int firstX = circuit.measure(Basis.X, checks(patches, 0, half));
    int firstZ = circuit.measure(Basis.Z, checks(patches, half, half));
    int offset = 0;
    for (PatchState patch : patches) {
      int own = offset;
      patch
          .hear(c -> Parity.of(IntStream.of(own + (c < half ? firstX + c : firstZ + c - half))))
          .forEach(circuit::detector);
      offset += half;
    }
  }

  private void fold(PatchState patch) {
    int[] mirrors = layout.mirrors;
    int[] qubits = patch.qubits;
    if (patch.quarterTurn != null) {
      int[] turned = patch.quarterTurn == Basis.X ? inCode(qubits, place -> true) : new int[0];
      circuit.apply(Circuit.Operation.H, turned);
      circuit.apply(
          Circuit.Operation.S, inCode(qubits, place -> mirrors[place] == place && place < d * d));
      circuit.apply(
          Circuit.Operation.S_DAG,
          inCode(qubits, place -> mirrors[place] == place && place >= d * d));
      circuit.apply(
          Circuit.Operation.CZ,
          IntStream.range(0, mirrors.length)
              .filter(place -> place < mirrors[place])
              .flatMap(place -> IntStream.of(qubits[place], qubits[mirrors[place]]))
              .toArray());
      circuit.apply(Circuit.Operation.H, turned);
    }
    if (patch.hadamard) {
      circuit.apply(Circuit.Operation.H, inCode(qubits, place -> true));
      patch.qubits = Arrays.stream(mirrors).map(place -> qubits[place]).toArray();
    }
  }

  private int[] inCode(int[] qubits, IntPredicate wanted) {
    return IntStream.range(0, qubits.length)
        .filter(layout::isInCode)
        .filter(wanted)
        .map(place -> qubits[place])
        .toArray();
  }

  private int[] checks(Collection<PatchState> patches, int first, int count) {
    return patches.stream()
        .flatMapToInt(patch -> Arrays.stream(patch.qubits, d * d + first, d * d + first + count))
        .toArray();
  }

  /** A saved schedule may leave out the round before a loop or a branch. */
  private PatchState settled(int slot) {
    PatchState patch = patch(slot);
    if (patch.fresh || patch.hadamard || patch.quarterTurn != null) {
      round();
    }
    return patch;
  }

  private PatchState patch(int slot) {
    PatchState patch = live.get(slot);
    if (patch == null) {
      throw new IllegalArgumentException(
          "the schedule uses patch " + slot + ", which is not prepared");
    }
    return patch;
  }

  /** Takes an instruction or a frame on patches alone. */
  void execute(Step step, PhysicalMachine.Controller controller) {
    if (step instanceof Step.Prepare prepare) {
      prepare(prepare.block(), prepare.basis());
    } else if (step instanceof Step.Measure measure) {
      Parity bit = measure(measure.block(), measure.basis(controller::on), !measure.isDecision());
      IntStream.range(0, measure.cells().size())
          .forEach(i -> controller.store(measure.firstOutcome() + i, bit));
    } else if (step instanceof Step.Cnot cnot) {
      cnot(cnot.control(), cnot.target());
    } else if (step instanceof Step.QuarterTurn turn) {
      quarterTurn(turn.block(), turn.basis());
    } else if (step instanceof Step.HSwap turn) {
      hadamard(turn.block());
    } else if (step instanceof Step.Round rounds) {
      IntStream.range(0, rounds.count()).forEach(i -> round());
    } else if (step instanceof Step.Frame frame) {
      correct(frame.block(), frame.basis(), controller.parity(frame.condition()));
    } else {
      throw new IllegalArgumentException(
          "patches have no Clifford circuit for " + step.kind().jsonName());
    }
  }

  /**
   * Takes a patch of those smaller ones, and grows it. Each new qubit carries on the logical
   * operator of its own side of the diagonal.
   */
  void grow(int slot, PatchCircuits from, int fromSlot) {
    PatchState small = from.settled(fromSlot);
    from.live.remove(fromSlot);
    int core = from.d;
    owner.release(Arrays.copyOfRange(small.qubits, core * core, small.qubits.length));
    IntPredicate isOld = place -> place < d * d && Math.max(place / d, place % d) < core;
    IntFunction<Basis> basis = place -> place / d > place % d ? Basis.X : Basis.Z;
    int[] qubits =
        IntStream.range(0, layout.mirrors.length)
            .map(
                place ->
                    isOld.test(place)
                        ? small.qubits[place / d * core + place % d]
                        : owner.claim(1)[0])
            .toArray();
    for (Basis own : Basis.values()) {
      circuit.reset(
          own,
          IntStream.range(0, d * d)
              .filter(place -> !isOld.test(place) && basis.apply(place) == own)
              .map(place -> qubits[place])
              .toArray());
    }
    PatchState patch = new PatchState(layout, qubits, Basis.Z);
    for (int c = 0; c < patch.expected.length; c++) {
      RotatedCode.Check check = layout.code.checks.get(c);
      int old = from.layout.code.checks.indexOf(check);
      boolean isKnown =
          IntStream.range(0, RotatedCode.LAYERS)
              .map(layer -> layout.code.partner(check, layer))
              .allMatch(
                  place ->
                      place < 0
                          || (isOld.test(place) ? old >= 0 : basis.apply(place) == check.basis()));
      patch.expected[c] = !isKnown ? null : old < 0 ? Parity.ZERO : small.expected(old);
    }
    patch.x = small.x;
    patch.z = small.z;
    live.put(slot, patch);
  }
}
