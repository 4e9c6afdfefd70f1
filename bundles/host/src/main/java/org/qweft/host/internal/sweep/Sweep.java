package org.qweft.host.internal.sweep;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Parallel;
import org.qweft.api.Progress;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Conditions;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.service.Backend;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.engine.Input;

/**
 * Estimates one program under many settings. It is read and compiled again only where a setting
 * bears on that.
 */
public final class Sweep {
  /**
   * One point, with the files of its report. Where no design meets its budget, it has only the
   * reason.
   */
  public record Row(
      Map<String, String> properties,
      Conditions conditions,
      @Nullable Estimate estimate,
      Map<String, String> files,
      String reason) {}

  private final Engine engine;
  private final Input input;
  private final Configuration base;

  public Sweep(Engine engine, Input input, Configuration base) {
    this.engine = engine.quiet();
    this.input = input;
    this.base = base;
  }

  /**
   * All the points are checked before any is worked on. Of a result, only its estimate and report
   * are kept.
   */
  public List<Row> run(
      List<Map<String, String>> points,
      Function<Backend.Request, Map<String, String>> report,
      Progress progress) {
    Engine.Loaded loaded = engine.load(input);
    List<Settings> settings =
        points.stream().map(point -> loaded.settings(base.withSet(point))).toList();

    Row[] rows = new Row[points.size()];
    AtomicInteger done = new AtomicInteger();
    Parallel.forEach(
        rows.length,
        i -> {
          Conditions conditions =
              Conditions.of(
                  settings.get(i), Configuration.changed(settings.get(i), engine.properties()));
          try {
            Backend.Request result =
                loaded.estimate(
                    settings.get(i), base.withSet(points.get(i)).warnings(settings.get(i)));
            rows[i] =
                new Row(points.get(i), conditions, result.estimate(), report.apply(result), "");
          } catch (InfeasibleException e) {
            rows[i] =
                new Row(points.get(i), conditions, null, Map.of(), String.valueOf(e.getMessage()));
          }
          progress.report("sweeping", (double) done.incrementAndGet() / rows.length);
        });
    return List.of(rows);
  }
}
