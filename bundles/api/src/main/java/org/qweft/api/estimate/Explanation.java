package org.qweft.api.estimate;

import java.util.List;
import java.util.Optional;

/**
 * Why a design was chosen, and what would change its cost. Every figure in it comes from a search
 * of its own.
 *
 * @param reasons sentences on the machine, its codes and what limits it
 * @param rejected the nearest other designs
 * @param levers changes of the settings, the most helpful first
 */
public record Explanation(
    List<String> reasons, List<Alternative> rejected, List<Alternative> levers) {
  public Explanation {
    reasons = List.copyOf(reasons);
    rejected = List.copyOf(rejected);
    levers = List.copyOf(levers);
  }

  /**
   * The best design under one more setting, if there is any.
   *
   * @param setting as it is typed after {@code --set}
   * @param verdict how it compares with the chosen design, or why there is none
   */
  public record Alternative(
      String name, String setting, Optional<Estimate.Point> design, String verdict) {}
}
