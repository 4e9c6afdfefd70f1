package org.qweft.api.service;

import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import org.qweft.api.InputException;
import org.qweft.api.Source;
import org.qweft.api.code.Code;

/** Lists, finds and reads hypergraph products. Their costs come from a {@link CodeModel}. */
public interface CodeCatalogue extends Service {
  /** The codes that {@code qweft codes} lists. */
  List<Code> catalogue();

  /** The grid sides of those codes. */
  SortedSet<Integer> sides();

  /**
   * The code of a user's check matrix, or an {@link InputException} that says why there is none. A
   * {@code store} may leave out the checks that follow from others.
   */
  Code read(Source matrix, boolean store);

  /** The smallest code of a grid side with at least that distance, in the catalogue or not. */
  Optional<Code> smallest(int side, int distance);

  /** Separate surface-code patches of at least that distance, one for each cell. */
  Optional<Code> patches(int side, int distance);

  /** The code that a user names as n,k,d or as l:exponents, or an {@link InputException}. */
  Code named(Source name, boolean store);
}
