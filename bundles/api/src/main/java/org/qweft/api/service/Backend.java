package org.qweft.api.service;

import java.io.IOException;
import java.io.Writer;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Provenance;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.program.Program;

/** Turns a priced schedule into something that a person or a machine can use. */
public interface Backend extends Service {
  /**
   * What a backend is given. The provenance holds the settings.
   *
   * @param timetable gives the times of the first so many instructions
   * @param sourceLine gives the text of the input's line with that number, or the empty string
   * @param program gives the program as it was written, unless the input is a saved schedule
   */
  record Request(
      Compiled compiled,
      Estimate estimate,
      Provenance provenance,
      IntFunction<Timetable> timetable,
      IntFunction<String> sourceLine,
      Supplier<Optional<Program>> program) {}

  /** Where a backend writes. Files appear only if the backend ends without an error. */
  interface Outputs {
    /** Opens a text file. The first takes the name that the user gave, and others lie beside it. */
    Writer open(String name) throws IOException;

    /** Tells the user something about the files. */
    default void warn(String message) {}
  }

  /** What the backend writes, in a few words. */
  String description();

  /** Other defaults for some properties, without which it could not write a program. */
  default Map<String, String> defaults() {
    return Map.of();
  }

  /** Whether the estimate must come with its frontier, its cost by source and its explanation. */
  default boolean showsDetails() {
    return false;
  }

  void write(Request request, Outputs outputs) throws IOException;
}
