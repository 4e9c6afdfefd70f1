package org.qweft.machine;

import java.util.List;
import java.util.Optional;
import org.qweft.api.program.Program;

/** One way to compile a program for a machine, such as a grid side or a number of berths. */
public interface Plan {
  /** All that {@link #compile} depends on. Compilations are kept under it, across requests. */
  Record key();

  /**
   * Its place among the machine's plans, such as the logarithm of its grid side. The search expects
   * plans that lie near each other to cost about the same. Axes that only one of two plans has do
   * not count.
   */
  List<Double> position();

  /** Whether it is always compiled. The others are compiled where their neighbours do well. */
  boolean isSeed();

  /**
   * What its cost is in proportion to, beyond what its position says, on codes of that distance.
   * Some grid sides have luckier codes than their neighbours, for example.
   */
  default double weight(int distance) {
    return 1;
  }

  /** Compiles the sample, or else the whole program. It is empty if the plan declines. */
  Optional<Compilation> compile(Optional<Sample> sample);

  /**
   * The gates that the machine's gadgets receive, as {@link org.qweft.api.service.Strategy#placed}
   * describes them. It is empty if the plan cannot say.
   */
  default Optional<Program> placed() {
    return Optional.empty();
  }

  /** More plans, which its compilation shows to be different, such as those with fewer berths. */
  default List<Plan> followers(Compilation own) {
    return List.of();
  }

  /** The plan for the whole program, given what it made of a sample. */
  default Plan forWhole(Compilation sample) {
    return this;
  }
}
