package org.qweft.api.service;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.qweft.api.code.Code;

/** Looks for small codes. */
public interface CodeSearch extends Service {
  /**
   * What to look for.
   *
   * @param checkWeight the most qubits in a check of the product
   * @param effort how long to try each size; 1 is about a second
   */
  record Goal(int side, int distance, int checkWeight, long seed, double effort) {}

  /**
   * The best code of each size that beats the smaller ones, up to the first with the distance. The
   * same goal gives the same codes. Progress goes from 0 to 1.
   */
  List<Code> search(Goal goal, DoubleConsumer progress);
}
