package org.qweft.compiler.layout;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.compiler.ir.Operand;

/** The cell of each qubit. Cells are numbered row by row, block after block. */
public final class Layout {
  private final int side;
  private final int[] home;
  private final BitSet occupied = new BitSet();
  private final int blocks;
  private final Cell[] grid;

  /**
   * A register that takes part in register-wide gates has blocks of its own, if it fills more than
   * half of one. Any other starts on a new block where that keeps it whole and costs no block.
   */
  public Layout(Program program, QubitUsage usage, int side) {
    this.side = side;
    int k = side * side;
    grid = IntStream.range(0, k).mapToObj(i -> new Cell(i / side, i % side)).toArray(Cell[]::new);
    home = new int[program.qubits()];
    Arrays.fill(home, -1);
    BitSet left = usage.needCells();
    int next = 0;
    for (Register register : usage.wideRegisters()) {
      if (2 * register.size() > k) {
        for (int qubit = register.first(); qubit < register.first() + register.size(); qubit++) {
          place(qubit, next++);
          left.clear(qubit);
        }
        next += Math.floorMod(-next, k);
      }
    }
    Map<Integer, Integer> sizeAt = new HashMap<>();
    program.registers().forEach(register -> sizeAt.put(register.first(), register.size()));
    int spare = Math.floorMod(-left.cardinality(), k);
    for (int qubit = left.nextSetBit(0); qubit >= 0; qubit = left.nextSetBit(qubit + 1)) {
      int room = Math.floorMod(-next, k);
      if (room <= spare && sizeAt.getOrDefault(qubit, 1) > room) {
        next += room;
        spare -= room;
      }
      place(qubit, next++);
    }
    blocks = (next + k - 1) / k;
  }

  private void place(int qubit, int cell) {
    home[qubit] = cell;
    occupied.set(cell);
  }

  public int qubits() {
    return home.length;
  }

  public int blocks() {
    return blocks;
  }

  public int cells() {
    return blocks * grid.length;
  }

  /** The block's cells that hold a qubit. */
  public List<Cell> used(int block) {
    return occupied.get(block * grid.length, (block + 1) * grid.length).stream()
        .mapToObj(place -> grid[place])
        .toList();
  }

  /** The qubit's cell, or -1 for a work qubit that nothing needs. */
  public int home(int qubit) {
    return home[qubit];
  }

  public int block(int qubit) {
    return home[qubit] / grid.length;
  }

  public void exchange(int a, int b) {
    int old = home[a];
    home[a] = home[b];
    home[b] = old;
  }

  public Operand operand(int cell, Basis axis) {
    return new Operand(cell / grid.length, grid[cell % grid.length], axis);
  }

  public int number(Operand operand) {
    return (operand.block() * side + operand.cell().row()) * side + operand.cell().column();
  }
}
