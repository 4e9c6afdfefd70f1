package org.qweft.api.estimate;

import java.util.List;

/** A total and the parts that sum to it. */
public record Breakdown(Number total, List<Share> parts) {
  public Breakdown {
    parts = List.copyOf(parts);
  }
}
