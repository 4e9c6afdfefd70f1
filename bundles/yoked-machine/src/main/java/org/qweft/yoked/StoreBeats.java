package org.qweft.yoked;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Output;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

/**
 * The beats of one yoked store. Its patches lie as a square in the corner of its floor, and the
 * other slots hold the ancillas of a check and the ports.
 */
final class StoreBeats {
  private static final Site SITE = Site.NONE;
  private static final Cell CELL = new Cell(0, 0);
  final List<Integer> ports;
  private final YokedCode code;
  private final PatchFloor floor;

  /** The patches of a GHZ state, and those that compare each two neighbours of it. */
  private final List<Integer> cat;

  private final List<Integer> flags;
  private final List<Step> steps = new ArrayList<>();
  private final List<Output> outputs = new ArrayList<>();
  private int slots;

  StoreBeats(YokedCode code) {
    this.code = code;
    int side = code.side();
    floor =
        IntStream.iterate(code.patches() + 2 * side - 1 + code.grid().rows(), count -> count + 1)
            .mapToObj(PatchFloor::of)
            .filter(own -> own.rows() >= side)
            .findFirst()
            .orElseThrow();
    List<Integer> others =
        IntStream.range(0, floor.slots())
            .filter(slot -> floor.row(slot) >= side || floor.column(slot) >= side)
            .boxed()
            .sorted(
                Comparator.comparingInt(
                    slot -> floor.row(slot) >= side ? floor.columns() : floor.column(slot)))
            .toList();
    cat = others.subList(0, side);
    flags = others.subList(side, 2 * side - 1);
    ports = others.subList(2 * side - 1, 2 * side - 1 + code.grid().rows());
  }

  /** All steps so far. Each result is a register of its own. */
  Schedule schedule() {
    List<Role> roles = new ArrayList<>(Collections.nCopies(floor.slots(), Role.SCRATCH));
    Stream.of(slots(IntStream.range(0, code.patches()).boxed().toList()), cat, flags, ports)
        .flatMap(List::stream)
        .forEach(slot -> roles.set(slot, Role.DATA));
    return new Schedule(
        1, roles, 0, slots, outputs, steps, List.of(), Optional.empty(), Architecture.patches());
  }

  /** Every cell then is in +, once the checks have been measured. */
  StoreBeats prepare() {
    IntStream.range(0, code.patches())
        .forEach(patch -> steps.add(new Step.Prepare(slot(patch), Basis.X, SITE)));
    return endBeat();
  }

  /**
   * Measures every check once. The result has their values, and then the flags of their GHZ states.
   */
  StoreBeats checks() {
    List<Expr> values = new ArrayList<>();
    List<Expr> raised = new ArrayList<>();
    for (Basis basis : List.of(Basis.X, Basis.Z)) {
      code.checks(basis).forEach(check -> values.add(check(basis, slots(check), raised)));
    }
    outputs.add(new Output("checks", values));
    outputs.add(new Output("flags", raised));
    return this;
  }

  /** Measures one check, of all in the order of {@link #checks}. */
  StoreBeats check(int number) {
    int each = 2 * code.side();
    Basis basis = number < each ? Basis.X : Basis.Z;
    check(basis, slots(code.checks(basis).get(number % each)), new ArrayList<>());
    return this;
  }

  /**
   * One ancilla would spread its error over the block, so each patch meets its own part of a GHZ
   * state. An error while that state is made shows in a flag, and the decoder then drops the check.
   */
  private Expr check(Basis basis, List<Integer> patches, List<Expr> raised) {
    Stream.concat(cat.stream(), flags.stream())
        .forEach(
            slot ->
                steps.add(
                    new Step.Prepare(slot, slot.equals(cat.get(0)) ? basis : basis.other(), SITE)));
    endBeat();
    for (int stride = cat.size() / 2; stride > 0; stride /= 2) {
      for (int from = 0; from < cat.size(); from += 2 * stride) {
        spread(basis, cat.get(from), cat.get(from + stride));
      }
      endBeat();
    }
    for (int neighbour = 0; neighbour < 2; neighbour++) {
      for (int i = 0; i < flags.size(); i++) {
        spread(basis, cat.get(i + neighbour), flags.get(i));
      }
      if (neighbour == 1) {
        flags.forEach(flag -> raised.add(read(flag, basis.other())));
      }
      endBeat();
    }
    IntStream.range(0, cat.size()).forEach(i -> spread(basis, cat.get(i), patches.get(i)));
    List<Expr> outcomes = cat.stream().map(slot -> read(slot, basis)).toList();
    endBeat();
    return outcomes.stream().reduce((a, b) -> Expr.of(Operator.XOR, a, b)).orElseThrow();
  }

  /**
   * Leaves a copy of each cell of the column in a port. A move then also returns the cells to +.
   */
  StoreBeats fetch(int column, boolean moves) {
    List<Cell> cells =
        IntStream.range(0, ports.size()).mapToObj(row -> new Cell(row, column)).toList();
    collect(Basis.Z, cells, ports);
    if (moves) {
      collect(Basis.X, cells, cat);
      List<Expr> outcomes =
          cat.subList(0, cells.size()).stream().map(slot -> read(slot, Basis.X)).toList();
      endBeat();
      for (Cell cell : cells) {
        steps.add(
            new Step.Frame(ports.get(cell.row()), CELL, Basis.Z, outcomes.get(cell.row()), SITE));
        pauli(Basis.Z, code.logical(Basis.Z, cell), outcomes.get(cell.row()));
      }
    }
    return this;
  }

  /** A Pauli on those patches of the block, in the frame. */
  StoreBeats pauli(Basis basis, List<Integer> patches, Expr condition) {
    slots(patches).forEach(slot -> steps.add(new Step.Frame(slot, CELL, basis, condition, SITE)));
    return this;
  }

  /** Reads the ports out, into a register of the result. */
  StoreBeats readPorts(Basis basis) {
    outputs.add(new Output("ports", ports.stream().map(slot -> read(slot, basis)).toList()));
    return endBeat();
  }

  /**
   * Gives fresh patches the cells' operators, by four CNOTs each. Cells share pivots, which they
   * take in turn.
   */
  private void collect(Basis basis, List<Cell> cells, List<Integer> targets) {
    List<List<Integer>> left = new ArrayList<>();
    for (Cell cell : cells) {
      steps.add(new Step.Prepare(targets.get(cell.row()), basis, SITE));
      left.add(new ArrayList<>(slots(code.logical(basis, cell))));
    }
    endBeat();
    while (left.stream().anyMatch(own -> !own.isEmpty())) {
      Set<Integer> busy = new HashSet<>();
      for (int row = 0; row < left.size(); row++) {
        List<Integer> own = left.get(row);
        // The pivot that all cells share is last, and is the one to hurry.
        for (int i = own.size() - 1; i >= 0; i--) {
          if (busy.add(own.get(i))) {
            spread(basis, targets.get(row), own.remove(i));
            break;
          }
        }
      }
      endBeat();
    }
  }

  /** The CNOT that spreads that Pauli from one patch to the other. */
  private void spread(Basis pauli, int from, int to) {
    steps.add(pauli == Basis.X ? new Step.Cnot(from, to, SITE) : new Step.Cnot(to, from, SITE));
  }

  private Expr read(int slot, Basis basis) {
    steps.add(new Step.Measure(slot, basis, List.of(CELL), slots, SITE));
    return new Expr.Slot(slots++);
  }

  private StoreBeats endBeat() {
    steps.add(new Step.Round(1, SITE));
    return this;
  }

  private int slot(int patch) {
    return patch / code.side() * floor.columns() + patch % code.side();
  }

  List<Integer> slots(List<Integer> patches) {
    return patches.stream().map(this::slot).toList();
  }
}
