package org.qweft.estimator.goal;

import org.qweft.api.service.Estimator;

/**
 * One machine's best design. Its details cost more searches and timings, so they wait until they
 * are wanted.
 */
@FunctionalInterface
public interface Winner {
  /** With {@code details}, the estimate has its range and the split of its runtime. */
  Estimator.Priced write(boolean details);
}
