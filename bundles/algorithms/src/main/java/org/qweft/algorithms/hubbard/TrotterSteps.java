package org.qweft.algorithms.hubbard;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.algorithms.circuit.Circuit;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Register;

/**
 * Second-order Trotter steps of the Hubbard model by plaquettes (Campbell, arXiv:2012.09238). A
 * step is half an interaction, half the pink hopping, the gold hopping, and the same halves again.
 * The control's 1 state runs the steps backwards, which doubles the phase at no cost in rotations.
 *
 * <p>Each spin has a register for each corner of the pink squares, with a qubit for each square. So
 * the gates within those squares, and the interaction, are the same across whole registers.
 */
final class TrotterSteps {
  private static final int CORNERS = 4;
  private final Circuit circuit;
  private final Lattice lattice;
  private final int control;

  /** For each spin, the qubit of each site. */
  private final List<List<Integer>> spins = new ArrayList<>();

  private final List<Integer> carries;
  private final Circuit.Block hopping;
  private final Circuit.Block interaction;
  private final Circuit.Block halfInteraction;

  /** The sum of the layers' angles in one step. */
  private final double angles;

  TrotterSteps(Circuit circuit, Lattice lattice, int control, double u, double time) {
    this.circuit = circuit;
    this.lattice = lattice;
    this.control = control;
    List<Integer> order = lattice.order(Lattice.Colour.PINK);
    for (String spin : List.of("up", "down")) {
      Integer[] qubits = new Integer[lattice.sites()];
      for (int corner = 0; corner < CORNERS; corner++) {
        List<Integer> register =
            circuit.register(spin + corner, lattice.sites() / CORNERS, Register.Use.PLAIN);
        for (int square = 0; square < register.size(); square++) {
          qubits[order.get(CORNERS * square + corner)] = register.get(square);
        }
      }
      spins.add(List.of(qubits));
    }
    carries = circuit.work("weights", batch() - Integer.bitCount(batch()));
    hopping =
        circuit.define(
            "hopping",
            () -> {
              hop(Lattice.Colour.PINK, time / 2);
              circuit.within(
                  () ->
                      spins.forEach(
                          spin ->
                              lattice
                                  .crossings()
                                  .forEach(
                                      pair ->
                                          circuit.apply(
                                              Gate.CZ,
                                              spin.get(pair.get(0)),
                                              spin.get(pair.get(1))))),
                  () -> hop(Lattice.Colour.GOLD, time));
              hop(Lattice.Colour.PINK, time / 2);
            });
    interaction = circuit.define("interaction", () -> interact(-u / 4 * time));
    halfInteraction = circuit.define("half an interaction", () -> interact(-u / 8 * time));
    angles = (2 - u / 4) * time;
  }

  int qubit(int spin, int site) {
    return spins.get(spin).get(site);
  }

  /** Writes so many steps, and returns the phase that the control's 1 state must still be given. */
  double write(long steps) {
    halfInteraction.call();
    circuit.repeat(
        steps - 1,
        () -> {
          hopping.call();
          interaction.call();
        });
    hopping.call();
    halfInteraction.call();
    // A batch's sum of Z is that of its weight's bits, each times its power of 2, plus this.
    int offset = batch() - (2 * Integer.highestOneBit(batch()) - 1);
    return -2 * (2 * offset * angles) * steps;
  }

  private int batch() {
    return lattice.sites() / 2;
  }

  /** The sites, corner by corner of that colour's squares. */
  private List<List<Integer>> corners(List<Integer> spin, Lattice.Colour colour) {
    List<Integer> order = lattice.order(colour);
    return IntStream.range(0, CORNERS)
        .mapToObj(
            corner ->
                IntStream.range(0, order.size() / CORNERS)
                    .mapToObj(square -> spin.get(order.get(CORNERS * square + corner)))
                    .toList())
        .toList();
  }

  private void interact(double angle) {
    List<List<Integer>> up = corners(spins.get(0), Lattice.Colour.PINK);
    List<List<Integer>> down = corners(spins.get(1), Lattice.Colour.PINK);
    circuit.within(
        () ->
            IntStream.range(0, CORNERS)
                .forEach(corner -> circuit.each(Gate.CX, up.get(corner), down.get(corner))),
        () -> {
          turn(Circuit.joined(down.get(0), down.get(1)), angle);
          turn(Circuit.joined(down.get(2), down.get(3)), angle);
        });
  }

  /** Applies exp(i angle K), where K is the sum of the hopping terms of that colour. */
  private void hop(Lattice.Colour colour, double angle) {
    List<List<List<Integer>>> all = spins.stream().map(spin -> corners(spin, colour)).toList();
    circuit.within(
        () -> all.forEach(this::diagonalise),
        () -> all.forEach(own -> turn(Circuit.joined(own.get(1), own.get(2)), angle)));
  }

  /**
   * Takes each square's hopping to the sum of Z on its middle two qubits. Two Givens rotations
   * leave XX + YY on those. A quarter turn about X first makes every Y a Z, so that a CZ takes a
   * Givens rotation to two T gates about X, and a CNOT takes XX + ZZ to X + Z.
   */
  private void diagonalise(List<List<Integer>> corners) {
    corners.forEach(corner -> aboutX(corner, Math.PI / 2));
    circuit.within(
        () -> {
          circuit.each(Gate.CZ, corners.get(0), corners.get(1));
          circuit.each(Gate.CZ, corners.get(2), corners.get(3));
        },
        () ->
            IntStream.range(0, CORNERS)
                .forEach(
                    corner ->
                        aboutX(corners.get(corner), corner % 3 == 0 ? Math.PI / 4 : -Math.PI / 4)));
    circuit.each(Gate.CX, corners.get(1), corners.get(2));
    circuit.each(Gate.H, corners.get(1));
  }

  private void aboutX(List<Integer> qubits, double angle) {
    circuit.within(
        () -> circuit.each(Gate.H, qubits),
        () -> qubits.forEach(qubit -> circuit.phase(Expr.real(angle), qubit)));
  }

  /**
   * Applies exp(i angle Z) to each qubit by Hamming-weight phasing: only the bits of their sum are
   * turned.
   */
  private void turn(List<Integer> qubits, double angle) {
    List<Integer> weight = new ArrayList<>();
    circuit.within(
        () -> {
          weigh(qubits, weight);
          weight.forEach(bit -> circuit.apply(Gate.CX, control, bit));
        },
        () ->
            IntStream.range(0, weight.size())
                .forEach(
                    bit -> circuit.phase(Expr.real(Math.scalb(-2 * angle, bit)), weight.get(bit))));
  }

  /**
   * Adds the qubits up, with one AND for each adder, and lists the qubits that then hold the sum's
   * bits.
   */
  private void weigh(List<Integer> qubits, List<Integer> weight) {
    Iterator<Integer> fresh = carries.iterator();
    for (Deque<Integer> level = new ArrayDeque<>(qubits), next; !level.isEmpty(); level = next) {
      next = new ArrayDeque<>();
      while (level.size() > 1) {
        List<Integer> third = level.size() > 2 ? List.of(level.remove()) : List.of();
        int a = level.remove();
        int b = level.remove();
        int carry = fresh.next();
        third.forEach(c -> circuit.each(Gate.CX, List.of(c, c), List.of(a, b)));
        circuit.apply(Gate.AND, a, b, carry);
        third.forEach(c -> circuit.each(Gate.CX, List.of(c, c), List.of(carry, b)));
        circuit.apply(Gate.CX, a, b);
        level.add(b);
        next.add(carry);
      }
      weight.add(level.remove());
    }
  }
}
