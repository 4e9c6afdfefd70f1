package org.qweft.compiler;

import java.util.HashMap;
import java.util.Map;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;

/** The cell of each qubit. Cells are numbered row by row, block after block. */
final class Layout {
  private final int side;
  private final int[] home;
  private final int[] used;

  /** Starts a register on a new block where that keeps it whole and costs no block. */
  Layout(Program program, int side) {
    this.side = side;
    int k = side * side;
    home = new int[program.qubits()];
    used = new int[(program.qubits() + k - 1) / k];
    Map<Integer, Integer> sizeAt = new HashMap<>();
    program.registers().forEach(register -> sizeAt.put(register.first(), register.size()));
    int spare = used.length * k - program.qubits();
    int next = 0;
    for (int qubit = 0; qubit < home.length; qubit++) {
      int left = Math.floorMod(-next, k);
      if (sizeAt.getOrDefault(qubit, 1) > left && left <= spare) {
        next += left;
        spare -= left;
      }
      used[next / k]++;
      home[qubit] = next++;
    }
  }

  int blocks() {
    return used.length;
  }

  /** How many of the block's cells hold a qubit. */
  int used(int block) {
    return used[block];
  }

  int home(int qubit) {
    return home[qubit];
  }

  int block(int qubit) {
    return home[qubit] / (side * side);
  }

  void exchange(int a, int b) {
    int old = home[a];
    home[a] = home[b];
    home[b] = old;
  }

  Operand operand(int cell, Basis axis) {
    return new Operand(cell / (side * side), new Cell(cell / side % side, cell % side), axis);
  }

  int number(Operand operand) {
    return (operand.block() * side + operand.cell().row()) * side + operand.cell().column();
  }
}
