package org.qweft.api.service;

import java.util.Optional;
import org.qweft.api.Settings;
import org.qweft.api.Source;

/** Reads a saved schedule. */
public interface ScheduleReader extends Service {
  /** A schedule and the properties that it was compiled under. */
  record Saved(Compiled compiled, Settings settings) {}

  /** The schedule, or nothing if the content is in another format. */
  Optional<Saved> read(Source source);
}
