package org.qweft.estimator.search;

import java.util.List;
import org.qweft.machine.Figures;
import org.qweft.machine.Replayed;
import org.qweft.machine.Sizes;

/** A design that was replayed, with the point of its build and its sizes. */
record Trial(List<Integer> point, Sizes sizes, Replayed design, Figures figures) {}
