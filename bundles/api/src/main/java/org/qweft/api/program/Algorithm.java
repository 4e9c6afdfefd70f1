package org.qweft.api.program;

import java.math.BigInteger;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** A built-in algorithm with all its parameters: one shot's gates, and what lies around them. */
public interface Algorithm {
  /**
   * What an estimate says of an algorithm.
   *
   * @param parameters those that were given and those that were derived, by their names in a file
   * @param shots the mean number of runs until the answer is known
   */
  record Summary(String name, Map<String, Object> parameters, double shots) {}

  /** The values of registers, by name, before and after some arithmetic. */
  record Example(Map<String, BigInteger> before, Map<String, BigInteger> after) {}

  /**
   * Gates that map basis states to basis states, with one sign.
   *
   * @param scope which part of the algorithm they are
   * @param examples draws a valid input, and works out its result with no gates
   */
  record Arithmetic(String scope, Program program, Function<RandomGenerator, Example> examples) {}

  Summary summary();

  /** One shot. */
  Program program();

  /** The part that can be verified on basis states, if there is one. */
  Optional<Arithmetic> arithmetic();

  /** The classical step: what these results of {@link #program} say, by name. */
  Map<String, Object> answer(SortedMap<String, Long> counts);
}
