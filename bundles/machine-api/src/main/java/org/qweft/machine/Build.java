package org.qweft.machine;

import java.util.List;

/** A compilation with its codes. Only the sizes of its pools are open. */
public interface Build {
  /** The cost without any pool. */
  Cost fixed();

  /** A pool with no option, such as a state that no factory makes, leaves the build no design. */
  List<Pool> pools();

  /** Its pools are those of {@link #pools}, in that order. */
  Profile profile();

  /**
   * A rough figure for the error that those sizes add by making the floor, and so its journeys,
   * longer. It must be quick.
   */
  default double journeyError(Sizes sizes) {
    return 0;
  }

  /** Times every step of the schedule. It is a pure function. */
  Replayed replay(Sizes sizes);
}
