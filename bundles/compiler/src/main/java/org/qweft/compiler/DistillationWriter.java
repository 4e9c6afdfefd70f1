package org.qweft.compiler;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

/**
 * Writes a protocol's schedule. Each protocol qubit is a block, and each place of the diagonal one
 * run.
 */
final class DistillationWriter {
  private static final Site SITE = Site.NONE;

  private final Protocol protocol;
  private final StepWriter out;
  private final List<Cell> diagonal;
  private final List<Integer> blocks;
  private final int input;
  private final List<Integer> outputs;

  /**
   * With {@code gathers}, accepted runs are collected one by one; without, one rejection repeats
   * them all.
   */
  DistillationWriter(Protocol protocol, int side, boolean gathers) {
    this.protocol = protocol;
    out = new StepWriter(side, 0, Integer.MAX_VALUE);
    diagonal = IntStream.range(0, side).mapToObj(i -> new Cell(i, i)).toList();
    blocks = newBlocks(protocol.qubits);
    input = out.block(Role.MAGIC);
    outputs =
        gathers ? newBlocks(protocol.state.blocks()) : blocks.subList(0, protocol.state.blocks());
    int missing = out.slots(1);
    out.add(new Step.Assign(missing, Expr.integer(side), SITE));
    if (gathers) {
      outputs.forEach(block -> out.add(new Step.Prepare(block, Basis.X, SITE)));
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
    return out.finish(List.of(), List.of(), Optional.empty());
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
              out.add(new Step.Supply(MagicState.T, List.of(block), SITE));
              unprepared.remove(block);
              if (turn.inverse()) {
                invert(block);
              }
            });
    unprepared.forEach(block -> out.add(new Step.Prepare(block, Basis.X, SITE)));
    protocol.turns.stream().filter(turn -> turn.support().size() > 1).forEach(this::turn);
    if (protocol.state == MagicState.T) {
      invert(blocks.get(0));
    }
    List<Integer> checks =
        blocks.subList(protocol.state.blocks(), blocks.size()).stream()
            .map(block -> out.measure(block, Basis.X, diagonal, SITE))
            .toList();
    return IntStream.range(0, out.side)
        .mapToObj(
            i -> Expr.of(Operator.PACK, checks.stream().map(first -> Bits.of(first + i)).toList()))
        .toList();
  }

  /** X turns a T state into its inverse. */
  private void invert(int block) {
    diagonal.forEach(cell -> out.frame(new Operand(block, cell, Basis.X), Expr.ONE, SITE));
  }

  private void turn(Protocol.Turn turn) {
    int parity = blocks.get(turn.support().get(0));
    Runnable fold =
        () ->
            turn.support().stream()
                .skip(1)
                .forEach(qubit -> out.add(new Step.Cnot(blocks.get(qubit), parity, SITE)));
    fold.run();
    out.add(new Step.Supply(MagicState.T, List.of(input), SITE));
    out.add(new Step.Cnot(parity, input, SITE));
    int first = out.measure(input, Basis.Z, diagonal, SITE);
    List<Op.Turn> corrections = new ArrayList<>();
    for (int i = 0; i < out.side; i++) {
      int wrongWay = turn.inverse() ? out.guard(Bits.not(Bits.of(first + i)), SITE) : first + i;
      corrections.add(
          new Op.Turn(
              new Operand(parity, diagonal.get(i), Basis.Z),
              turn.inverse() ? 6 : 2,
              wrongWay,
              SITE));
    }
    new CliffordGadgets(out).quarterTurns(corrections);
    fold.run();
  }

  private void keepIfAllPass(List<Expr> rejected, int missing) {
    out.add(new Step.Assign(missing, Expr.of(Operator.PACK, rejected), SITE));
    out.add(new Step.Branch(Bits.of(missing), out.aside(this::discardRuns), List.of(), SITE));
  }

  /**
   * Teleports each accepted state to the outputs' next free place, which a shift keeps beside the
   * run's.
   */
  private void gather(List<Expr> rejected, int missing) {
    Products products = new Products(out);
    for (int i = 0; i < out.side; i++) {
      Cell cell = diagonal.get(i);
      int take =
          out.guard(
              Bits.and(Bits.not(rejected.get(i)), Bits.not(Bits.not(Bits.of(missing)))), SITE);
      int skip = out.guard(Bits.not(Bits.of(take)), SITE);
      out.add(
          new Step.Assign(
              missing, Expr.of(Operator.SUBTRACT, Bits.of(missing), Bits.of(take)), SITE));
      for (int part = 0; part < outputs.size(); part++) {
        Operand from = new Operand(blocks.get(part), cell, Basis.Z);
        Operand to = new Operand(outputs.get(part), cell, Basis.Z);
        out.frame(to.otherAxis(), Bits.of(products.pair(from, to.block(), cell, take, SITE)), SITE);
        out.frame(to, Bits.of(products.singles(List.of(from.otherAxis()), take, SITE)[0]), SITE);
        out.add(new Step.Translate(to.block(), 1, 1, skip, SITE));
      }
    }
    discardRuns();
  }

  private void discardRuns() {
    blocks
        .subList(0, outputs.size())
        .forEach(block -> out.measure(block, Basis.Z, List.of(), SITE));
  }
}
