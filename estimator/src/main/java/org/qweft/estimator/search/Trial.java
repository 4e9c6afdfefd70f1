package org.qweft.estimator.search;

import java.util.List;
import org.qweft.machine.Figures;
import org.qweft.machine.Replayed;
import org.qweft.machine.Sizes;

/**
 * A design that was replayed.
 *
 * @param point of its build
 * @param fit what it showed of the guess's bias
 */
record Trial(List<Integer> point, Sizes sizes, Replayed design, Figures figures, Guess.Fit fit) {}
