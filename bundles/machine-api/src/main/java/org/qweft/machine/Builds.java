package org.qweft.machine;

import java.util.List;

/**
 * The builds of one compilation, as points of a grid. The first two axes are ladders of codes that
 * share the error budget, by rising distance. Any others are the machine's own choices. The search
 * walks from point to point, on one thread.
 */
public interface Builds {
  /**
   * Where the search begins: on the smallest code that might meet the budget, or else on the code
   * that comes nearest.
   */
  List<List<Integer>> starts();

  /**
   * An error that no design of that build stays below, which is quick to find. It is infinite where
   * there is no such build.
   */
  double leastError(List<Integer> point);

  /** The build at a point whose least error is finite. */
  Build at(List<Integer> point);
}
