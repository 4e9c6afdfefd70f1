package org.qweft.codes;

import java.util.List;

/** Vector spaces over GF(2) in a row, with maps of which any two in a row give zero. */
public record ChainComplex(List<BitMatrix> maps) {
  /** Map i takes space i, its columns, to space i + 1, its rows. */
  public ChainComplex {
    maps = List.copyOf(maps);
    for (int i = 1; i < maps.size(); i++) {
      if (maps.get(i).times(maps.get(i - 1)).heaviestRow() > 0) {
        throw new IllegalArgumentException(
            "maps " + (i - 1) + " and " + i + " do not compose to zero");
      }
    }
  }

  /** The dimension of a space's homology: at the qubits' space, the number of logical qubits. */
  public int homology(int space) {
    int cycles = space < maps.size() ? maps.get(space).kernel().rows() : maps.get(space - 1).rows();
    return cycles
        - (space == 0 ? 0 : maps.get(space - 1).columns() - maps.get(space - 1).kernel().rows());
  }
}
