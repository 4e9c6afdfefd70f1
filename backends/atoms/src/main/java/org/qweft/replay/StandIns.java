package org.qweft.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The stabiliser states that stand in for magic ones. Each is made on qubits of its own, and then
 * moved into the atoms that carry it.
 */
record StandIns(Tableau state, RandomGenerator random) {
  /** By part and then by cell. The parts beyond the axes are correction patches. */
  int[][] make(MoveFile.Supply supply, List<MoveFile.Encoding> codes) {
    int own = supply.axes().size();
    Illegal.unless(
        codes.size() == own || codes.size() == (own == 1 ? 2 : 9),
        "its feeder gives no such state");
    int cells = codes.get(0).xs().size();
    int[][] qubits = new int[codes.size()][cells];
    for (int cell = 0; cell < cells; cell++) {
      int[] parts = IntStream.range(0, codes.size()).map(part -> state.create()).toArray();
      Arrays.stream(parts).forEach(state::hadamard);
      if (own == 1) {
        Arrays.stream(parts).forEach(state::phase);
        Arrays.stream(parts).skip(1).forEach(correction -> state.cnot(parts[0], correction));
      } else {
        ccz(parts);
      }
      for (int part = 0; part < parts.length; part++) {
        if (part < own && supply.axes().get(part).equals("X")) {
          state.hadamard(parts[part]);
        }
        qubits[part][cell] = parts[part];
      }
    }
    return qubits;
  }

  /**
   * The second part is a control of every Toffoli that qweft compiles. It is read in Z, and where
   * it is 1 the others share a CZ.
   */
  private void ccz(int[] parts) {
    if (state.read(false, new int[] {parts[1]}, random)[0]) {
      state.cz(parts[0], parts[2]);
    }
    for (int pair = 0; parts.length > 3 && pair < 3; pair++) {
      state.cz(parts[3 + pair], parts[6 + pair]);
      state.cnot(parts[(pair + 1) % 3], parts[3 + pair]);
      state.cnot(parts[(pair + 2) % 3], parts[6 + pair]);
    }
  }

  /**
   * Moves the cells into a code on fresh atoms, which {@code at} finds. It is a teleportation whose
   * every outcome is taken to be 0.
   */
  void encode(int[] cells, MoveFile.Encoding code, IntBinaryOperator at) {
    List<Tableau.Product> joins = new ArrayList<>();
    Illegal.unless(
        code.xs().size() == cells.length
            && code.xs().stream().allMatch(own -> MoveFile.Term.members(own) == 1),
        "the parts of a state need one logical operator for each cell");
    for (int cell = 0; cell < cells.length; cell++) {
      joins.add(
          new Tableau.Product(
              true,
              IntStream.concat(
                      Arrays.stream(Floor.member(code.xs().get(cell), 0, at)),
                      IntStream.of(cells[cell]))
                  .toArray()));
    }
    state.measure(checks(code, at), null);
    state.measure(joins, null);
    state.read(false, cells, null);
    state.release(cells, random);
  }

  static List<Tableau.Product> checks(MoveFile.Encoding code, IntBinaryOperator at) {
    List<Tableau.Product> all = new ArrayList<>();
    for (boolean inX : List.of(true, false)) {
      (inX ? code.xChecks() : code.zChecks())
          .forEach(
              pattern ->
                  IntStream.range(0, MoveFile.Term.members(pattern))
                      .forEach(
                          member ->
                              all.add(
                                  new Tableau.Product(inX, Floor.member(pattern, member, at)))));
    }
    return all;
  }
}
