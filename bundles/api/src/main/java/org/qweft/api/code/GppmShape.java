package org.qweft.api.code;

import java.util.List;

/**
 * All that a GPPM's cost depends on.
 *
 * @param spanning the sizes of the edges that may span blocks, sorted
 * @param shared the sizes of the edges that the blocks share, sorted
 */
public record GppmShape(int blocks, List<Integer> spanning, List<Integer> shared) {
  public GppmShape {
    spanning = List.copyOf(spanning);
    shared = List.copyOf(shared);
  }
}
