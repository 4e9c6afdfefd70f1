package org.qweft.compiler.patches;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.compiler.beats.Patch;
import org.qweft.compiler.beats.TaskGraph;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.placement.Placement;

/**
 * What each of the program's qubits is on the floor. One that is known to be a classical bit has no
 * patch until a gate needs it. A patch may hold its qubit after an H, which is called turned.
 */
final class Qubits {
  private final Placement placement;
  private final TaskGraph graph;

  /**
   * Each qubit's latest patch on its own slot, which has been read out if the qubit is a bit or is
   * away.
   */
  private final @Nullable Patch[] patches;

  /**
   * The guests that hold qubits: those that are away, and copies, whose numbers follow the
   * program's.
   */
  private final Map<Integer, Patch> away = new LinkedHashMap<>();

  private int copies;

  private final BitSet turned = new BitSet();
  private final Map<Integer, Bit> bits = new LinkedHashMap<>();

  /** A qubit whose Pauli about the axis has a known value. */
  record Bit(Basis axis, Expr value, Origin origin) {}

  /** How a bit came to be known. */
  enum Origin {
    START,
    READOUT,
    AND_TARGET
  }

  Qubits(Placement placement, TaskGraph graph, int count) {
    this.placement = placement;
    this.graph = graph;
    patches = new Patch[count];
  }

  /** Where its patch lies, or for a guest the slot that it is to lie near. */
  int slot(Operand on) {
    Patch guest = away.get(on.block());
    return guest == null ? placement.slot(on.block()) : guest.slot();
  }

  boolean isAway(Operand on) {
    return away.containsKey(on.block());
  }

  /** Gives the qubit a new guest near that slot. The caller says how it is made. */
  Patch sendAway(Operand on, int near) {
    bits.remove(on.block());
    away.put(on.block(), Patch.near(near));
    return patch(on.block());
  }

  /** A further qubit on a guest near that slot, with that axis. */
  Operand copy(int near, Basis axis) {
    Operand copy = new Operand(patches.length + copies++, new Cell(0, 0), axis);
    turned.clear(copy.block());
    sendAway(copy, near);
    return copy;
  }

  /** All copies have been read out. */
  void forgetCopies() {
    while (copies > 0) {
      away.remove(patches.length + --copies);
    }
    turned.clear(patches.length, Math.max(patches.length, turned.length()));
  }

  @Nullable Bit bit(Operand on) {
    return bits.get(on.block());
  }

  void setBit(int qubit, Bit bit) {
    bits.put(qubit, bit);
  }

  boolean isTurned(Operand on) {
    return turned.get(on.block());
  }

  /** The axis that the operand has on its patch. */
  Basis axis(Operand on) {
    return isTurned(on) ? on.axis().other() : on.axis();
  }

  /** The operand on its patch, which is prepared if the qubit was a bit. */
  TaskGraph.Use use(Operand on, Site site) {
    Bit bit = bit(on);
    if (bit != null) {
      Patch.prepare(
          List.of(replace(on)), isTurned(on) ? bit.axis().other() : bit.axis(), bit.value(), site);
    }
    return new TaskGraph.Use(patch(on.block()), axis(on));
  }

  /**
   * A new patch on the slot of a bit, or of a qubit that was away. The caller says how it is made.
   */
  Patch replace(Operand on) {
    bits.remove(on.block());
    away.remove(on.block());
    Patch patch = Patch.at(slot(on), patches[on.block()]);
    patches[on.block()] = patch;
    return patch;
  }

  /** The qubit now has a patch that came through the port. */
  void arrive(Operand on) {
    replace(on);
    turned.clear(on.block());
  }

  /** Swaps the axes of the patch, and leaves the qubit as it is. That is free while it is a bit. */
  void turn(Operand on, Site site) {
    if (bit(on) == null) {
      graph.hadamard(patch(on.block()), site);
    }
    turned.flip(on.block());
  }

  /** An H on the qubit, which leaves the patch as it is. */
  void hadamard(Operand on) {
    turned.flip(on.block());
    bits.computeIfPresent(
        on.block(), (qubit, bit) -> new Bit(bit.axis().other(), bit.value(), bit.origin()));
  }

  /** Gives every qubit a patch that is not turned. */
  void settle() {
    turned.stream().boxed().toList().forEach(qubit -> turn(z(qubit), Site.NONE));
    prepare(bit -> true);
  }

  /** Gives those bits a patch. */
  void prepare(Predicate<Bit> wanted) {
    bits.keySet().stream()
        .filter(qubit -> wanted.test(requireNonNull(bits.get(qubit))))
        .toList()
        .forEach(qubit -> graph.bringForth(use(z(qubit), Site.NONE).patch()));
  }

  private static Operand z(int qubit) {
    return new Operand(qubit, new Cell(0, 0), Basis.Z);
  }

  Patch patch(int qubit) {
    Patch guest = away.get(qubit);
    if (guest != null) {
      return guest;
    }

    if (patches[qubit] == null) {
      patches[qubit] = Patch.at(placement.slot(qubit), null);
    }
    return requireNonNull(patches[qubit]);
  }
}
