package org.qweft.kickmix;

import java.util.List;

/**
 * One instruction of a kickmix circuit, with the file's own numbers of qubits and bits.
 *
 * @param bit the one that it writes, or -1
 * @param condition the bit that must be on, or -1
 * @param line its line, or in a binary file its number among the instructions, from 1
 */
record Instruction(
    Kind kind, List<Integer> qubits, int bit, int condition, double halfTurns, int line) {
  /**
   * The instructions that do something. Each has its byte in a binary file, where it has no
   * condition.
   */
  enum Kind {
    NEG(0x00),
    POP_CONDITION(0x01),
    PUSH_CONDITION(0x81),
    Z(0x10),
    X(0x11),
    R(0x12),
    Z_POW(0x13),
    HMR(0x50),
    CZ(0x20),
    CX(0x21),
    SWAP(0x22),
    CCZ(0x30),
    CCX(0x31),
    CSWAP(0x32),
    BIT_STORE0(0x40),
    BIT_STORE1(0x41),
    BIT_INVERT(0x42);

    static final int HAS_BIT = 0x40;
    static final int HAS_CONDITION = 0x80;

    final int code;

    Kind(int code) {
      this.code = code;
    }

    static int qubits(int code) {
      return code >> 4 & 3;
    }
  }
}
