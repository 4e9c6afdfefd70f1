package org.qweft.stim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

/** The logical state of a machine's cells, on which its instructions act as they are defined. */
final class LogicalCells {
  /** A cell of a block. */
  record Place(int block, Cell cell) {}

  private static final Cell CELL = new Cell(0, 0);

  final LogicalTableau state;

  /** The blocks that exist. */
  final Set<Integer> live = new HashSet<>();

  private final Schedule schedule;
  private final Map<Place, Integer> qubits = new HashMap<>();
  private final List<Place> places = new ArrayList<>();

  LogicalCells(Schedule schedule, RandomGenerator random) {
    this.schedule = schedule;
    state = new LogicalTableau(random);
  }

  int qubit(int block, Cell cell) {
    return qubits.computeIfAbsent(
        new Place(block, cell),
        place -> {
          places.add(place);
          return state.add();
        });
  }

  Place place(int qubit) {
    return places.get(qubit);
  }

  /** A block beyond the schedule's is a patch at a port. */
  List<Cell> cells(int block) {
    Grid grid = block < schedule.blocks().size() ? schedule.grid(block) : Grid.CELL;
    return IntStream.range(0, grid.cells())
        .mapToObj(i -> new Cell(i % grid.rows(), i / grid.rows()))
        .toList();
  }

  /** Takes any instruction but a measurement. */
  void apply(Step step) {
    if (step instanceof Step.Transfer transfer) {
      transfer(transfer);
      return;
    }
    List<Integer> on = step.blocks();
    for (Cell cell : on.isEmpty() ? List.<Cell>of() : cells(on.get(0))) {
      int qubit = qubit(on.get(0), cell);
      if (step instanceof Step.Prepare prepare) {
        state.reset(qubit, prepare.basis());
      } else if (step instanceof Step.Inject) {
        state.reset(qubit, Basis.X);
        state.quarterTurn(qubit, Basis.Z);
      } else if (step instanceof Step.Cnot) {
        state.cnot(qubit, qubit(on.get(1), cell));
      } else if (step instanceof Step.Switch) {
        state.swap(qubit, qubit(on.get(1), cell));
      } else if (step instanceof Step.HSwap) {
        state.hadamard(qubit);
      } else if (step instanceof Step.QuarterTurn turn) {
        state.quarterTurn(qubit, turn.basis());
      } else if (step instanceof Step.CzS && cell.row() == cell.column()) {
        state.quarterTurn(qubit, Basis.Z);
      } else if (step instanceof Step.CzS && cell.row() < cell.column()) {
        int mirror = qubit(on.get(0), new Cell(cell.column(), cell.row()));
        state.hadamard(mirror);
        state.cnot(qubit, mirror);
        state.hadamard(mirror);
      }
    }
    if (step instanceof Step.HSwap turn && cells(turn.block()).size() > 1) {
      move(turn.block(), cell -> new Cell(cell.column(), cell.row()));
    } else if (step instanceof Step.Translate shift) {
      move(
          shift.block(),
          cell ->
              new Cell(
                  Math.floorMod(cell.row() + shift.rows(), schedule.side()),
                  Math.floorMod(cell.column() + shift.columns(), schedule.side())));
    } else if (step instanceof Step.Switch change) {
      live.remove(change.from());
    }
    live.addAll(step instanceof Step.Switch change ? List.of(change.to()) : on);
  }

  private void move(int block, UnaryOperator<Cell> to) {
    cells(block).stream()
        .collect(
            Collectors.toMap(cell -> new Place(block, to.apply(cell)), cell -> qubit(block, cell)))
        .forEach(
            (place, qubit) -> {
              qubits.put(place, qubit);
              places.set(qubit, place);
            });
  }

  private void transfer(Step.Transfer transfer) {
    for (int row = 0; row < transfer.patches().size(); row++) {
      int slot = transfer.patches().get(row);
      int cell = qubit(transfer.store(), new Cell(row, transfer.column()));
      int patch = qubit(slot, CELL);
      if (transfer.mode() == Step.Transfer.Mode.WRITE_BACK) {
        live.remove(slot);
      } else {
        live.add(slot);
        state.reset(patch, transfer.mode() == Step.Transfer.Mode.COPY ? Basis.Z : Basis.X);
      }
      if (transfer.mode() == Step.Transfer.Mode.COPY) {
        state.cnot(cell, patch);
      } else {
        state.swap(cell, patch);
      }
    }
  }

  /** The qubits of each of a GPPM's products, in the order of its outcomes. */
  List<List<Integer>> products(Step.Gppm gppm) {
    int side = schedule.side();
    return gppm.rows().edges().stream()
        .flatMap(
            rows ->
                gppm.columns().edges().stream()
                    .map(
                        columns ->
                            rows.stream()
                                .flatMap(
                                    row ->
                                        columns.stream()
                                            .map(
                                                column ->
                                                    qubit(
                                                        gppm.blocks()
                                                            .get(row / side + column / side),
                                                        new Cell(row % side, column % side))))
                                .toList()))
        .toList();
  }
}
