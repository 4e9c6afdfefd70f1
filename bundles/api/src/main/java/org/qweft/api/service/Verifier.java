package org.qweft.api.service;

import java.util.function.UnaryOperator;
import org.qweft.api.Settings;
import org.qweft.api.program.Algorithm;
import org.qweft.api.program.Program;

/**
 * Follows sampled basis states, with their signs, through a program and through what a machine
 * makes of it.
 */
public interface Verifier extends Service {
  /**
   * What was found.
   *
   * @param line that of the fault, or 0
   * @param message the fault, or else what was checked
   */
  record Verdict(boolean isRight, int line, String message) {}

  /**
   * The verdict, or a {@link org.qweft.api.LimitException} if the program does not map basis states
   * to basis states.
   *
   * @param compile gives the gates that the machine's gadgets receive for a program, as {@link
   *     Strategy#placed} describes them
   */
  Verdict verify(Program program, UnaryOperator<Program> compile, long seed, Settings settings);

  /** The same on the arithmetic's own examples, whose results and single sign are checked too. */
  Verdict verify(
      Algorithm.Arithmetic arithmetic,
      UnaryOperator<Program> compile,
      long seed,
      Settings settings);
}
