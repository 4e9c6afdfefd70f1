package org.qweft.api.estimate;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** A total and the parts that sum to it. */
public record Breakdown(Number total, List<Share> parts) {
  public Breakdown {
    parts = List.copyOf(parts);
  }

  /** The part that limits the total. */
  public Share largest() {
    return Collections.max(parts, Comparator.comparingDouble(part -> part.amount().doubleValue()));
  }
}
