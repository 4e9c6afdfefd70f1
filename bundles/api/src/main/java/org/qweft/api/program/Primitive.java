package org.qweft.api.program;

import java.util.Locale;

/**
 * The building blocks of arithmetic. Each takes at most one control, and its registers lowest bit
 * first. {@link Primitives} makes their calls.
 */
public enum Primitive {
  /** Adds the register a to b, and drops the carry. */
  ADD(0),
  /** Subtracts the register a from b. */
  SUBTRACT(0),
  /** For the registers a, b and one more qubit: flips that qubit if a is less than b. */
  COMPARE(0),
  /** Exchanges two registers. */
  SWAP(0),
  /** Adds its argument to a register. A negative argument subtracts. */
  ADD_CONSTANT(1),
  /**
   * For a register and one more qubit: flips that qubit if the register is less than the argument.
   */
  COMPARE_CONSTANT(1),
  /** Flips the bits of a register that are set in its argument. */
  XOR_CONSTANT(1),
  /**
   * For an address and a word: flips the word's bits that are set in the entry at the address. Its
   * arguments are a table, and the place in it of the entry for the address 0.
   */
  LOOKUP(2),
  /** Returns a word that holds just such an entry to 0, by measuring it and mending the signs. */
  UNLOOKUP(2);

  private final int arguments;

  Primitive(int arguments) {
    this.arguments = arguments;
  }

  /** How many classical arguments it takes. */
  public int arguments() {
    return arguments;
  }

  /** The gate's name in {@code qweft.inc}. */
  public String gateName() {
    return "qweft_" + name().toLowerCase(Locale.ROOT);
  }
}
