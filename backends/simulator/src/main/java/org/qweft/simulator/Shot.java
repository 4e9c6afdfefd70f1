package org.qweft.simulator;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qweft.api.Cancellation;
import org.qweft.api.LimitException;
import org.qweft.api.internal.calls.Slots;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

/**
 * One execution of a schedule. A Pauli in the frame is applied at once, which gives the same
 * outcomes.
 */
final class Shot {

  private final Schedule schedule;
  private final QuantumState state;
  private final Map<Integer, Block> blocks = new HashMap<>();
  private final Slots slots;
  private final int maxSteps;
  private long steps;
  private Site site = Site.NONE;

  Shot(Schedule schedule, QuantumState state, int maxSteps) {
    this.schedule = schedule;
    this.state = state;
    this.maxSteps = maxSteps;
    slots =
        new Slots(
            schedule.slots(),
            schedule.variables(),
            external -> {
              throw refuse(
                  "the extern "
                      + external.name()
                      + " has no body, so the program can be estimated but not run");
            });
  }

  /** The result: bit 0 rightmost, and the last register leftmost. */
  String run() {
    try {
      run(schedule.steps());
      return slots.result(schedule.outputs());
    } catch (QuantumState.TooLarge e) {
      throw refuse(
          "the superposition outgrows the simulator's limit: raise "
              + TableauSimulator.MAX_TERMS.key());
    } catch (ArithmeticException e) {
      throw refuse(String.valueOf(e.getMessage()));
    }
  }

  private void run(List<Step> body) {
    count();
    for (Step step : body) {
      site = step.site();
      count();
      // A GPPM that is turned off still writes its outcomes.
      if (step.kind() == InstructionKind.GPPM || on(step.guard())) {
        execute(step);
      }
    }
  }

  private void execute(Step step) {
    switch (step.kind()) {
      case GPPM -> gppm((Step.Gppm) step);
      case PREPARE -> fresh(step.blocks().get(0), ((Step.Prepare) step).basis());
      case MEASURE -> measure((Step.Measure) step);
      case CNOT -> operand(step, 0).cnotOnto(operand(step, 1));
      case H_SWAP -> operand(step, 0).hSwap();
      case QUARTER_TURN ->
          quarterTurn(operand(step, 0).qubit(new Cell(0, 0)), ((Step.QuarterTurn) step).basis());
      case TRANSFER -> transfer((Step.Transfer) step);
      case CONSUME -> consume((Step.Consume) step);
      case ROUND -> {}
      case CZ_S -> operand(step, 0).czS();
      case TRANSLATE ->
          operand(step, 0)
              .translate(((Step.Translate) step).rows(), ((Step.Translate) step).columns());
      case INJECT -> supply(MagicState.T_BLOCK, step.blocks());
      case SUPPLY -> {
        Step.Supply supply = (Step.Supply) step;
        supply(supply.state(), supply.blocks());
        IntStream.range(0, supply.axes().size())
            .filter(i -> supply.axes().get(i) == Basis.X)
            .forEach(i -> operand(step, i).hSwap());
      }
      case SWITCH -> {
        fresh(step.blocks().get(1), Basis.Z);
        blocks.put(step.blocks().get(1), operand(step, 0));
        blocks.remove(step.blocks().get(0));
      }
      case ROTATE -> {
        Step.Rotate rotate = (Step.Rotate) step;
        state.rotate(
            rotate.basis(),
            slots.number(rotate.angle()).doubleValue(),
            block(rotate.block()).qubit(rotate.cell()));
      }
      case FRAME -> {
        Step.Frame frame = (Step.Frame) step;
        if (slots.test(frame.condition())) {
          state.pauli(frame.basis(), block(frame.block()).qubit(frame.cell()));
        }
      }
      case ASSIGN -> slots.assign(((Step.Assign) step).slot(), ((Step.Assign) step).value());
      case BRANCH -> run(step.bodies().get(slots.test(((Step.Branch) step).condition()) ? 0 : 1));
      case REPEAT -> repeat((Step.Repeat) step);
      case WHILE -> {
        while (slots.test(((Step.While) step).condition())) {
          run(step.bodies().get(0));
        }
      }
      case CALL -> run(schedule.routines().get(((Step.Call) step).routine()));
    }
  }

  private void quarterTurn(int qubit, Basis axis) {
    if (axis == Basis.X) {
      state.h(qubit);
    }
    state.s(qubit);
    if (axis == Basis.X) {
      state.h(qubit);
    }
  }

  /** The same measurements of products as the port makes, without the strip between. */
  private void transfer(Step.Transfer transfer) {
    Cell only = new Cell(0, 0);
    for (int row = 0; row < transfer.patches().size(); row++) {
      int slot = transfer.patches().get(row);
      int cell = block(transfer.store()).qubit(new Cell(row, transfer.column()));
      boolean back = transfer.mode() == Step.Transfer.Mode.WRITE_BACK;
      int patch = (back ? block(slot) : fresh(slot, Basis.X)).qubit(only);
      if (state.measure(Basis.Z, cell, patch)) {
        state.pauli(Basis.X, back ? cell : patch);
      }
      if (back) {
        if (block(slot).measure(Basis.X, List.of(only)).get(0)) {
          state.pauli(Basis.Z, cell);
        }
        blocks.remove(slot);
      } else if (transfer.mode() == Step.Transfer.Mode.MOVE && state.measure(Basis.X, cell)) {
        state.pauli(Basis.Z, cell);
        state.pauli(Basis.Z, patch);
      }
    }
  }

  private void consume(Step.Consume consume) {
    for (int gate = 0; gate < consume.gates(); gate++) {
      int at = gate;
      new CorrectedState(state, state.magic(consume.state().blocks()))
          .consume(
              consume.parts().stream().map(Step.Consume.Part::basis).toList(),
              consume.parts().stream()
                  .map(part -> block(part.block()).qubit(part.cells().get(at)))
                  .toList());
    }
  }

  private Block operand(Step step, int place) {
    return block(step.blocks().get(place));
  }

  private void measure(Step.Measure measure) {
    List<Boolean> bits = block(measure.block()).measure(measure.basis(this::on), measure.cells());
    blocks.remove(measure.block());
    for (int i = 0; i < bits.size(); i++) {
      slots.store(measure.firstOutcome() + i, bits.get(i));
    }
  }

  private void supply(MagicState kind, List<Integer> numbers) {
    List<Block> fresh = numbers.stream().map(number -> fresh(number, Basis.Z)).toList();
    kind.cells(schedule.grid(numbers.get(0)).rows())
        .forEach(
            cell ->
                Block.plant(
                    fresh,
                    cell,
                    () -> {
                      int[] parts = state.magic(kind.blocks());
                      return numbers.size() > parts.length
                          ? new CorrectedState(state, parts).qubits()
                          : parts;
                    }));
  }

  private void repeat(Step.Repeat loop) {
    if (loop.passes().doubleValue() * loop.body().size() > maxSteps) {
      throw tooLong();
    }
    for (long pass = 0; pass < loop.passes().doubleValue(); pass++) {
      run(loop.body());
    }
  }

  private void gppm(Step.Gppm gppm) {

    int side = schedule.side();
    int outcome = gppm.firstOutcome();
    for (List<Integer> rows : gppm.rows().edges()) {
      for (List<Integer> columns : gppm.columns().edges()) {
        boolean runs = on(gppm.guard()) && on(gppm.selector(outcome - gppm.firstOutcome()));
        int[] qubits = new int[runs ? rows.size() * columns.size() : 0];
        for (int i = 0; i < qubits.length; i++) {
          int row = rows.get(i / columns.size());
          int column = columns.get(i % columns.size());
          qubits[i] =
              block(gppm.blocks().get(row / side + column / side))
                  .qubit(new Cell(row % side, column % side));
        }
        slots.store(outcome++, runs && state.measure(gppm.basis(), qubits));
      }
    }
  }

  private Block fresh(int number, Basis basis) {
    Block block = new Block(state, schedule.grid(number), basis);
    if (blocks.put(number, block) != null) {
      throw refuse("the schedule makes block " + number + " again before it has read it out");
    }
    return block;
  }

  private Block block(int number) {
    Block block = blocks.get(number);
    if (block == null) {
      throw refuse("the schedule uses block " + number + ", which is not prepared");
    }
    return block;
  }

  private boolean on(int guard) {
    return guard == Step.ALWAYS || slots.test(new Expr.Slot(guard));
  }

  private void count() {
    if ((steps & 0xfff) == 0) {
      Cancellation.check();
    }
    if (++steps > maxSteps) {
      throw tooLong();
    }
  }

  private LimitException tooLong() {
    return refuse(
        "a shot takes more than " + maxSteps + " steps: raise " + TableauSimulator.MAX_STEPS.key());
  }

  private LimitException refuse(String cause) {
    return new LimitException(site.line(), cause);
  }
}
