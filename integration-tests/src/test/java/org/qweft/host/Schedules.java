package org.qweft.host;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Provenance;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Backend;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;

/**
 * Prices and writes schedules for patches that a test has made, and which no search would choose.
 */
final class Schedules {
  private Schedules() {}

  static Estimator.Priced priced(Schedule schedule, Settings settings) {
    return Harness.ENGINE
        .services()
        .first(Estimator.class)
        .prepare(new Compiled(schedule, LogicalCounts.NONE, List.of()))
        .estimate(settings, Harness.ENGINE.services());
  }

  /** Writes the physical circuit on patches of that distance. */
  static void writeStim(Schedule schedule, int d, Path file) throws IOException {
    Settings settings =
        new Settings(Map.of("qweft.details", "false", "qweft.patches.distance", "" + d));
    Estimator.Priced priced = priced(schedule, settings);
    Backend.Request request =
        new Backend.Request(
            priced.compiled(),
            priced.estimate(),
            new Provenance("", "", "", settings, Map.of()),
            priced.timetable(),
            line -> "",
            Optional::empty);
    try (Writer out = Files.newBufferedWriter(file)) {
      Harness.ENGINE.services().named(Backend.class, "stim", "test").write(request, name -> out);
    }
  }
}
