package org.qweft.compiler.magic;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.qweft.api.internal.calls.Doubling;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.ProductMeasurements;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.gadget.CliffordGadgets;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/**
 * Writes a protocol's schedule. Each protocol qubit is a block, and each cell of the batch one run.
 */
final class DistillationWriter {
  private static final Site SITE = Site.NONE;

  private final Protocol protocol;
  private final MagicState state;
  private final StepWriter out;
  private final ProductMeasurements products;
  private final List<Cell> cells;
  private final List<Integer> blocks;
  private final int input;
  private final List<Integer> outputs;

  /**
   * With {@code gathers}, each cell keeps its first run that is accepted; without, one rejection
   * repeats them all.
   */
  DistillationWriter(Protocol protocol, MagicState state, int side, boolean gathers) {
    this.protocol = protocol;
    this.state = state;
    out = new StepWriter(side, 0);
    products = new ProductMeasurements(out);
    cells = state.cells(side);
    blocks = newBlocks(protocol.qubits);
    input = out.block(Role.MAGIC);
    outputs = gathers ? newBlocks(state.blocks()) : blocks.subList(0, state.blocks());
    int missing = out.slots(1);
    out.add(
        new Step.Assign(
            missing,
            new Expr.Constant(BigInteger.ONE.shiftLeft(cells.size()).subtract(BigInteger.ONE)),
            SITE));
    if (gathers) {
      outputs.forEach(block -> out.add(new Step.Prepare(block, Basis.Z, SITE)));
    }
    out.add(
        new Step.While(
            Bits.of(missing),
            out.aside(
                () -> {
                  List<Expr> rejected = run();
                  if (gathers) {
                    gather(rejected, missing);
                  } else {
                    keepIfAllPass(rejected, missing);
                  }
                }),
            SITE));
  }

  Schedule schedule() {
    return out.finish(List.of(), Optional.empty());
  }

  List<Integer> outputs() {
    return outputs;
  }

  private List<Integer> newBlocks(int count) {
    return IntStream.range(0, count).mapToObj(i -> out.block(Role.DATA)).toList();
  }

  /** Returns, for each run, a value that is not 0 if a check failed. */
  private List<Expr> run() {
    Set<Integer> unprepared = new TreeSet<>(blocks);
    // A turn on a single qubit in + is the input state itself.
    protocol.turns.stream()
        .filter(turn -> turn.support().size() == 1)
        .forEach(
            turn -> {
              int block = blocks.get(turn.support().get(0));
              out.add(new Step.Supply(state.input(), List.of(block), SITE));
              unprepared.remove(block);
              if (turn.inverse()) {
                invert(block);
              }
            });
    unprepared.forEach(block -> out.add(new Step.Prepare(block, Basis.X, SITE)));
    // All turns commute, so each correction waits behind the next turn while its ancilla is made.
    Runnable pending = () -> {};
    for (Protocol.Turn turn : protocol.turns) {
      if (turn.support().size() > 1) {
        int[] wrongWay = turn(turn);
        pending.run();
        pending =
            state.fillsBlock()
                ? () -> correctAll(turn, wrongWay)
                : () -> correctDiagonal(turn, wrongWay);
      }
    }
    pending.run();
    if (state.blocks() == 1) {
      invert(blocks.get(0));
    }
    List<Integer> checks =
        blocks.subList(state.blocks(), blocks.size()).stream()
            .map(block -> out.measure(block, Basis.X, cells, SITE))
            .toList();
    return IntStream.range(0, cells.size())
        .mapToObj(
            i -> Expr.of(Operator.PACK, checks.stream().map(first -> Bits.of(first + i)).toList()))
        .toList();
  }

  /** X turns a T state into its inverse. */
  private void invert(int block) {
    cells.forEach(cell -> out.frame(new Operand(block, cell, Basis.X), Expr.ONE, SITE));
  }

  /** Returns, for each run, the slot that says whether it turned the wrong way. */
  private int[] turn(Protocol.Turn turn) {
    out.add(new Step.Supply(state.input(), List.of(input), SITE));
    int first = readParity(turn, input);
    int[] wrongWay =
        IntStream.range(first, first + cells.size())
            .map(slot -> turn.inverse() ? out.guard(Bits.not(Bits.of(slot)), SITE) : slot)
            .toArray();
    for (int i = 0; i < wrongWay.length; i++) {
      for (int qubit : turn.support()) {
        out.frame(
            new Operand(blocks.get(qubit), cells.get(i), Basis.Z),
            Doubling.mark(wrongWay[i]),
            SITE);
      }
    }
    return wrongWay;
  }

  private int readParity(Protocol.Turn turn, int onto) {
    turn.support().forEach(qubit -> out.add(new Step.Cnot(blocks.get(qubit), onto, SITE)));
    return out.measure(onto, Basis.Z, cells, SITE);
  }

  /** CZ-S makes i-states, and one reactive GPPM turns those back to + that no run needs. */
  private void correctDiagonal(Protocol.Turn turn, int[] wrongWay) {
    int scratch = out.scratch(Basis.X, SITE);
    out.add(new Step.CzS(scratch, SITE));
    List<Integer> lines = IntStream.range(0, out.side).boxed().toList();
    int[][] reset =
        products.grid(
            Basis.X,
            scratch,
            lines,
            lines,
            Arrays.stream(wrongWay)
                .mapToObj(slot -> out.guard(Bits.not(Bits.of(slot)), SITE))
                .toList(),
            SITE);
    int read = readParity(turn, scratch);
    for (int i = 0; i < cells.size(); i++) {
      Expr outcome = Bits.of(read + i);
      Expr flip =
          Bits.of(
              out.guard(
                  Bits.xor(
                      Bits.of(reset[i][i]),
                      Bits.guarded(wrongWay[i], turn.inverse() ? Bits.not(outcome) : outcome)),
                  SITE));
      Cell cell = cells.get(i);
      turn.support()
          .forEach(qubit -> out.frame(new Operand(blocks.get(qubit), cell, Basis.Z), flip, SITE));
    }
  }

  private void correctAll(Protocol.Turn turn, int[] wrongWay) {
    int parity = blocks.get(turn.support().get(0));
    Runnable fold =
        () ->
            turn.support().stream()
                .skip(1)
                .forEach(qubit -> out.add(new Step.Cnot(blocks.get(qubit), parity, SITE)));
    fold.run();
    new CliffordGadgets(out)
        .quarterTurns(
            IntStream.range(0, cells.size())
                .mapToObj(
                    i ->
                        new Op.PhaseGate(
                            new Operand(parity, cells.get(i), Basis.Z),
                            turn.inverse() ? 6 : 2,
                            wrongWay[i],
                            SITE))
                .toList());
    fold.run();
  }

  private void keepIfAllPass(List<Expr> rejected, int missing) {
    out.add(new Step.Assign(missing, Expr.of(Operator.PACK, rejected), SITE));
    out.add(
        new Step.Branch(
            Bits.of(missing),
            out.aside(() -> outputs.forEach(block -> out.measure(block, Basis.Z, List.of(), SITE))),
            List.of(),
            SITE));
  }

  /**
   * Resets the runs that failed or are not needed, and teleports the rest into the outputs, which
   * are in 0 until then.
   */
  private void gather(List<Expr> rejected, int missing) {
    int taken =
        out.guard(
            Expr.of(
                Operator.AND,
                Bits.of(missing),
                Expr.of(Operator.PACK, rejected.stream().map(Bits::not).toList())),
            SITE);
    out.add(new Step.Assign(missing, Bits.xor(Bits.of(missing), Bits.of(taken)), SITE));
    int[] left =
        IntStream.range(0, cells.size())
            .map(
                i ->
                    out.guard(
                        Bits.not(
                            Expr.of(
                                Operator.AND,
                                Expr.of(Operator.SHIFT_RIGHT, Bits.of(taken), Expr.integer(i)),
                                Expr.ONE)),
                        SITE))
            .toArray();
    List<Integer> lines = IntStream.range(0, out.side).boxed().toList();
    for (int part = 0; part < outputs.size(); part++) {
      List<Operand> runs = Operand.all(blocks.get(part), cells, Basis.Z);
      int[] reset;
      if (state.fillsBlock()) {
        reset = products.singles(runs, i -> left[i], SITE);
      } else {
        int[][] columns =
            products.grid(
                Basis.Z,
                blocks.get(part),
                lines,
                lines,
                Arrays.stream(left).boxed().toList(),
                SITE);
        reset = IntStream.range(0, out.side).map(i -> columns[i][i]).toArray();
      }
      IntStream.range(0, reset.length)
          .forEach(i -> out.frame(runs.get(i).otherAxis(), Bits.of(reset[i]), SITE));
      out.add(new Step.Cnot(blocks.get(part), outputs.get(part), SITE));
      int read = out.measure(blocks.get(part), Basis.X, cells, SITE);
      for (int i = 0; i < cells.size(); i++) {
        out.frame(
            new Operand(outputs.get(part), cells.get(i), Basis.Z),
            Bits.and(Bits.not(Bits.of(left[i])), Bits.of(read + i)),
            SITE);
      }
    }
  }
}
