package org.qweft.host;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.estimate.Provenance;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Backend;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.PatchCompiler;

/** Compiles, prices and writes schedules that no search would choose. */
final class Schedules {
  private Schedules() {}

  static Schedule compile(String program, PatchCompiler.Target target) {
    return Harness.ENGINE
        .services()
        .first(PatchCompiler.class)
        .compile(
            Harness.ENGINE.program(Source.of("test.qasm", program), Settings.DEFAULTS),
            target,
            Settings.DEFAULTS,
            null);
  }

  static Backend.Request priced(Schedule schedule, Settings settings) {
    return priced(new Compiled(schedule, LogicalCounts.NONE, List.of()), settings);
  }

  static Backend.Request priced(Compiled compiled, Settings settings) {
    Estimator.Priced priced =
        Harness.ENGINE
            .services()
            .first(Estimator.class)
            .prepare(compiled)
            .estimate(settings, Harness.ENGINE.services());
    return new Backend.Request(
        compiled,
        priced.estimate(),
        new Provenance("", "", "", settings, Map.of()),
        priced.timetable(),
        line -> "",
        Optional::empty);
  }

  /** Writes the physical circuit on patches of that distance. */
  static void writeStim(Schedule schedule, int d, Path file) throws IOException {
    Settings settings =
        new Settings(Map.of("qweft.details", "false", "qweft.patches.distance", "" + d));
    Backend.Request request = priced(schedule, settings);
    try (Writer out = Files.newBufferedWriter(file)) {
      Harness.ENGINE.services().named(Backend.class, "stim", "test").write(request, name -> out);
    }
  }
}
