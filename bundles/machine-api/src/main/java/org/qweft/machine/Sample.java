package org.qweft.machine;

import java.util.BitSet;
import org.qweft.api.program.Program;

/**
 * A few stretches of a long program, on which plans are compared.
 *
 * @param source holds the stretches, and the statements around them that decide what a cache holds
 * @param kept the places of the stretches' statements in the source
 * @param scale how many times the stretches' cost the whole program has
 */
public record Sample(Program source, BitSet kept, double scale) {
  /** The stretches alone. */
  public Program program() {
    return source.withBody(kept.stream().mapToObj(source.body()::get).toList());
  }
}
