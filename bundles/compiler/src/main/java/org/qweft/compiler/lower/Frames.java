package org.qweft.compiler.lower;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.gadget.GhzPlan;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.layout.Layout;
import org.qweft.compiler.optimise.GhzLadders;

/**
 * What a qubit's X and Z are on its cell. H costs nothing: it swaps the axes of the qubit's later
 * gates. A GHZ state is made in that frame too, so a ladder is held back here until it is complete.
 */
public final class Frames {
  private final Layout layout;
  private final int side;
  private final boolean singlePatches;
  private final Consumer<Op> ops;
  private final BitSet hadamard = new BitSet();
  private final BitSet touched = new BitSet();
  private final GhzLadders ladders = new GhzLadders(this::ghz);

  Frames(Layout layout, int side, boolean singlePatches, Consumer<Op> ops) {
    this.singlePatches = singlePatches;
    this.layout = layout;
    this.side = side;
    this.ops = ops;
  }

  /**
   * The basis to prepare each block in. Where all qubits begin with H it is +, which leaves no H
   * frame.
   */
  List<Basis> start(Program program) {
    int[] opensWithH = new int[layout.blocks()];
    BitSet seen = new BitSet();
    for (Statement statement : program.body()) {
      if (statement instanceof Statement.Apply apply && apply.gate() != Gate.BARRIER) {
        if (apply.gate() == Gate.H && !seen.get(apply.qubits().get(0))) {
          opensWithH[layout.block(apply.qubits().get(0))]++;
        }
        apply.qubits().forEach(seen::set);
      }
    }
    List<Basis> bases =
        IntStream.range(0, layout.blocks())
            .mapToObj(block -> opensWithH[block] == layout.used(block).size() ? Basis.X : Basis.Z)
            .toList();
    IntStream.range(0, program.qubits())
        .filter(qubit -> layout.home(qubit) >= 0 && bases.get(layout.block(qubit)) == Basis.X)
        .forEach(qubit -> hadamard.set(layout.home(qubit)));
    return bases;
  }

  public Operand z(int qubit) {
    return zAt(touch(qubit));
  }

  Operand x(int qubit) {
    return z(qubit).otherAxis();
  }

  /** Says what the Z of the qubit on this cell now is. */
  public void set(Operand z) {
    hadamard.set(layout.number(z), z.axis() == Basis.X);
  }

  /** Makes the qubit's Z that of its cell, by an H if it must, and returns it. */
  public Operand straighten(int qubit, Site site) {
    int cell = touch(qubit);
    if (hadamard.get(cell)) {
      restore(cell, Step.ALWAYS, site);
      hadamard.clear(cell);
    }
    return zAt(cell);
  }

  boolean isTouched(int qubit) {
    return touched.get(layout.home(qubit));
  }

  /** An H that is sure to run just once may begin a ladder. */
  void h(int qubit, boolean once) {
    boolean begins = once && isFresh(qubit);
    hadamard.flip(touch(qubit));
    if (begins) {
      ladders.begin(layout.home(qubit));
    }
  }

  /** Takes a CNOT that is sure to run just once, if it extends a ladder. */
  boolean extendsLadder(int control, int target, Site site) {
    boolean taken =
        isFresh(target) && ladders.extend(layout.home(control), layout.home(target), site);
    if (taken) {
      touched.set(layout.home(target));
    }
    return taken;
  }

  void finishLadders() {
    ladders.finishAll();
  }

  /** Runs the body, and then restores each frame that it changed. */
  void keeping(Runnable body, int guard, Site site) {
    finishLadders();
    BitSet changed = (BitSet) hadamard.clone();
    body.run();
    changed.xor(hadamard);
    changed.stream().forEach(cell -> restore(cell, guard, site));
    hadamard.xor(changed);
  }

  /** An H is three S gates, but a single patch has one of its own. */
  private void restore(int cell, int guard, Site site) {
    if (singlePatches && guard == Step.ALWAYS) {
      ops.accept(new Op.Hadamard(layout.operand(cell, Basis.Z), guard, site));
    } else {
      Stream.of(Basis.Z, Basis.X, Basis.Z)
          .forEach(
              axis -> ops.accept(new Op.PhaseGate(layout.operand(cell, axis), 2, guard, site)));
    }
  }

  /** Spreads the first cell's bit over all of them, in logarithmic depth. */
  private void tree(List<Integer> cells, Site site) {
    int half = (cells.size() + 1) / 2;
    if (cells.size() > 1) {
      ops.accept(
          new Op.ControlledPauli(
              List.of(zAt(cells.get(0)), zAt(cells.get(half)).otherAxis()), Step.ALWAYS, site));
      tree(cells.subList(0, half), site);
      tree(cells.subList(half, cells.size()), site);
    }
  }

  /**
   * A few cells, or cells strewn over blocks, do better as CNOTs that share GPPMs with their
   * neighbours.
   */
  private void ghz(GhzLadders.Ladder ladder) {
    if (ladder.links().isEmpty()) {
      return;
    } else if (singlePatches) {
      tree(ladder.cells(), ladder.links().get(0).site());
      return;
    }
    List<Operand> cells =
        ladder.cells().stream().map(cell -> layout.operand(cell, Basis.X)).toList();
    GhzPlan plan = new GhzPlan(cells, side);
    List<Operand> members = plan.members();
    if (members.size() < 3
        || members.size() <= plan.gppms()
        || members.size() < 2 * members.stream().map(Operand::block).distinct().count()) {
      ladder
          .links()
          .forEach(
              link ->
                  ops.accept(
                      new Op.ControlledPauli(
                          List.of(zAt(link.control()), zAt(link.target()).otherAxis()),
                          Step.ALWAYS,
                          link.site())));
      return;
    }
    Site site = ladder.links().get(0).site();
    hadamard.clear(ladder.cells().get(0));
    members.forEach(member -> hadamard.set(layout.number(member)));
    ops.accept(new Op.Ghz(cells, members, site));
    List<Integer> strays = ladder.cells().stream().filter(cell -> !hadamard.get(cell)).toList();
    for (int i = 0; i < strays.size(); i++) {
      ops.accept(
          new Op.ControlledPauli(
              List.of(members.get(i % members.size()), zAt(strays.get(i)).otherAxis()),
              Step.ALWAYS,
              site));
    }
  }

  private boolean isFresh(int qubit) {
    return !isTouched(qubit) && (singlePatches || !hadamard.get(layout.home(qubit)));
  }

  private int touch(int qubit) {
    ladders.finish(layout.home(qubit));
    touched.set(layout.home(qubit));
    return layout.home(qubit);
  }

  private Operand zAt(int cell) {
    return layout.operand(cell, hadamard.get(cell) ? Basis.X : Basis.Z);
  }
}
