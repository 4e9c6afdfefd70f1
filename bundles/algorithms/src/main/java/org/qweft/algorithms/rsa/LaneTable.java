package org.qweft.algorithms.rsa;

import java.util.List;
import java.util.function.Function;
import org.qweft.algorithms.circuit.Adders;
import org.qweft.algorithms.circuit.Circuit;
import org.qweft.algorithms.circuit.Values;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Table;

/**
 * A table that all lanes read at once, each in its own prime's part.
 *
 * <p>Subtracting an entry modulo M borrows a flag, adds M back under it, and measures the flag in
 * X. An outcome of 1 leaves a sign where the new value is at least M less the entry. That sign and
 * those of the vents may wait, until the subtraction is undone or {@link #mend} is called.
 */
final class LaneTable {
  private final Circuit circuit;
  private final List<Lane> lanes;
  private final Table table;
  private final int addressBits;
  private final int width;
  private final Circuit.Block lookUp;

  LaneTable(
      Circuit circuit,
      List<Lane> lanes,
      Table table,
      long entriesPerPrime,
      int addressBits,
      int width) {
    this.circuit = circuit;
    this.lanes = lanes;
    this.table = table;
    this.addressBits = addressBits;
    this.width = width;
    lookUp =
        circuit.define(
            "look up " + table.name(),
            1,
            first ->
                circuit.together(
                    lanes,
                    lane -> {
                      circuit.assign(
                          lane.place,
                          Expr.of(
                              Operator.ADD,
                              Values.times(new Expr.Slot(lane.index), entriesPerPrime),
                              first.get(0)));
                      lane.lookups(addressBits)
                          .lookUp(table, new Expr.Slot(lane.place), word(lane));
                    }));
  }

  List<Integer> word(Lane lane) {
    return lane.word.subList(0, width);
  }

  void lookUp(long first) {
    lookUp.call(Expr.integer(first));
  }

  /** Subtracts the word from the target, and vents the word. */
  Circuit.Block subtraction(Function<Lane, List<Integer>> target, Function<Lane, Expr> modulus) {
    return circuit.define(
        "subtract " + table.name(),
        () ->
            circuit.together(
                lanes,
                lane -> {
                  lane.adders.subtract(
                      Adders.NONE, word(lane), target.apply(lane), List.of(lane.flag));
                  vent(lane, word(lane), new Expr.Slot(lane.place));
                  lane.adders.add(
                      List.of(lane.flag), modulus.apply(lane), target.apply(lane), Adders.NONE);
                  circuit.assign(lane.outcome, circuit.measureInX(List.of(lane.flag)));
                }));
  }

  /**
   * Pays all signs, given M less the entry in the word. Every lane compares, and only the Z on the
   * result waits for the outcomes, so the lanes stay in step.
   */
  Circuit.Block mend(Function<Lane, List<Integer>> target) {
    return circuit.define(
        "mend " + table.name(),
        () ->
            circuit.together(
                lanes,
                lane -> {
                  Expr outcome = new Expr.Slot(lane.outcome);
                  lane.adders.withLess(
                      target.apply(lane),
                      word(lane),
                      less ->
                          circuit.when(
                              Values.xor(outcome, new Expr.Slot(lane.owed)),
                              Gate.Z,
                              List.of(less)));
                  circuit.when(outcome, Gate.MINUS, List.of());
                  vent(lane, word(lane), new Expr.Slot(lane.place));
                  phaseUp(lane);
                }));
  }

  /**
   * Clears a register that holds the entry, and adds its signs to those that the address is owed.
   */
  void vent(Lane lane, List<Integer> register, Expr first) {
    circuit.assign(
        lane.vents,
        Values.xor(
            new Expr.Slot(lane.vents),
            lane.lookups(addressBits).vent(circuit.measureInX(register), table, first)));
  }

  void phaseUp(Lane lane) {
    lane.lookups(addressBits).phaseUp(new Expr.Slot(lane.vents));
    circuit.assign(lane.vents, Expr.ZERO);
    circuit.assign(lane.owed, Expr.ZERO);
  }
}
