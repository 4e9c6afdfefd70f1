package org.qweft.api.service;

import java.util.List;
import java.util.Optional;
import org.qweft.api.code.Code;

/** Offers codes. */
public interface CodeFamily extends Service {
  /** The codes that {@code qweft codes} lists. */
  List<Code> catalogue();

  /** The smallest code of a grid side with at least that distance, in the catalogue or not. */
  Optional<Code> smallest(int side, int distance);

  /** The code with exactly these parameters, in the catalogue or not. */
  Optional<Code> find(long n, int k, int d);
}
