package org.qweft.estimator.search;

import java.util.List;
import org.qweft.machine.Replayed;
import org.qweft.machine.Sizes;
import org.qweft.machine.context.Figures;

/** A design that was replayed, with the point of its build and its sizes. */
record Trial(List<Integer> point, Sizes sizes, Replayed design, Figures figures) {}
