package org.qweft.host.internal.sweep;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InfeasibleException;
import org.qweft.api.InputException;
import org.qweft.api.Parallel;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.estimate.NoDesignException;
import org.qweft.api.service.Backend;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.engine.Input;

/**
 * Finds the largest size of a program that has a design, on each machine. It doubles the size and
 * then halves the gap, so it takes for granted that a larger program is no cheaper.
 */
public final class Fit {

  private static final int VERSION = 1;

  /** A program may refuse some sizes, such as odd ones. So many in a row are stepped over. */
  private static final int MOST_REFUSED = 3;

  /** The sizes to try, both ends included. A key with no dot names an input of the program. */
  public record Range(String key, long from, long to) {
    public Range {
      key = key.contains(".") ? key : "qweft.input." + key;
      if (from < 0 || from > to) {
        throw new InputException(key, "the sizes must rise from 0 or more, as in 2:64");
      }
    }
  }

  /**
   * The first size without a design, the limits that its nearest design passes, and the whole
   * reason.
   */
  public record Stop(long value, List<String> limits, String reason) {}

  /**
   * What fits one machine.
   *
   * @param machine its result at the first size
   * @param design null, like the value, if no size fits
   * @param next null if the last size fits
   */
  public record Largest(
      MachineResult machine,
      @Nullable Long value,
      Backend.@Nullable Request design,
      @Nullable Stop next) {}

  /**
   * The head is the best of the machines that {@code qweft.architecture} allows or, if none of them
   * fits, of all.
   */
  public record Result(Largest head, List<Largest> machines) {}

  /** One estimate. It has a request if there is a design, and otherwise the reason. */
  private record Trial(
      long value, Backend.@Nullable Request request, List<MachineResult> machines, String reason) {
    /** The limits that stand in the way of the one machine that was searched. */
    List<String> passed() {
      return machines.stream().flatMap(machine -> machine.passedLimits().stream()).toList();
    }

    Stop stop() {
      return new Stop(value, passed(), reason);
    }
  }

  private final Engine engine;
  private final Engine.Loaded loaded;
  private final Configuration base;
  private final Range range;

  public Fit(Engine engine, Input input, Configuration base, Range range) {
    this.engine = engine;
    this.loaded = engine.quiet().load(input);
    this.base = base;
    this.range = range;
  }

  /**
   * Throws {@link InfeasibleException} if nothing fits the machine that is asked for, or any if
   * none is.
   */
  public Result run() {
    Trial first =
        attempt(range.from(), Map.of("qweft.details", "false", "qweft.frontier", "false"));
    Map<String, String> given = loaded.settings(at(range.from(), Map.of())).values();
    List<MachineResult> searched =
        first.machines().stream()
            .filter(own -> own.isCandidate() || !"chosen".equals(given.get("qweft.machines")))
            .toList();
    AtomicInteger done = new AtomicInteger();
    List<Largest> machines =
        Parallel.map(
            searched,
            machine -> {
              Largest found = largest(machine);
              engine
                  .services()
                  .progress()
                  .report("fitting", (double) done.incrementAndGet() / searched.size());
              return found;
            });
    Largest head =
        machines.stream()
            .filter(
                own ->
                    own.value() != null
                        && (own.machine().isCandidate()
                            || "auto".equals(given.get("qweft.architecture"))))
            .max(
                Comparator.comparing((Largest own) -> own.machine().isCandidate())
                    .thenComparing(own -> requireNonNull(own.value())))
            .orElseThrow(
                () ->
                    new InfeasibleException(
                        "Not even "
                            + range.key()
                            + "="
                            + range.from()
                            + " fits. "
                            + first.reason()));
    return new Result(head, machines);
  }

  private Largest largest(MachineResult machine) {
    Map<String, String> alone =
        Map.of(
            "qweft.architecture",
            machine.architecture(),
            "qweft.machines",
            "chosen",
            "qweft.details",
            "false",
            "qweft.frontier",
            "false");
    // A search that finds nothing is the slowest kind, so it is not made twice.
    Trial first =
        machine.best().isEmpty()
            ? new Trial(range.from(), null, List.of(machine), machine.reason())
            : attempt(range.from(), alone);
    Trial fits = first;
    // A memory has no design for a program with nothing to store, and may have one for a larger
    // program.
    while (fits.request() == null && fits.passed().isEmpty() && fits.value() < range.to()) {
      fits = nearest(doubled(fits.value()), range.to(), alone);
    }
    if (fits.request() == null) {
      return new Largest(machine, null, null, (fits.passed().isEmpty() ? first : fits).stop());
    }
    Trial fails = null;
    long last = range.to();
    while (fits.value() < last) {
      long size = fails == null ? doubled(fits.value()) : last - (last - fits.value()) / 2;
      Trial trial = nearest(size, last, alone);
      if (trial.request() != null) {
        fits = trial;
      } else {
        // A size that the program refuses says less than one that passes a limit.
        fails = fails == null || !trial.machines().isEmpty() ? trial : fails;
        last = size - 1;
      }
    }
    return new Largest(machine, fits.value(), fits.request(), fails == null ? null : fails.stop());
  }

  private long doubled(long size) {
    return size + Math.min(Math.max(1, size), range.to() - size);
  }

  /** The trial of the first size from this one on that the program takes. */
  private Trial nearest(long size, long last, Map<String, String> settings) {
    String refusal = "";
    for (long skipped = 0; skipped <= Math.min(MOST_REFUSED, last - size); skipped++) {
      try {
        return attempt(size + skipped, settings);
      } catch (InputException e) {
        refusal = refusal.isEmpty() ? String.valueOf(e.getMessage()) : refusal;
      }
    }
    return new Trial(size, null, List.of(), refusal);
  }

  private Trial attempt(long size, Map<String, String> more) {
    Configuration configuration = at(size, more);
    Settings settings = loaded.settings(configuration);
    try {
      Backend.Request request = loaded.estimate(settings, configuration.warnings(settings));
      Estimate estimate = request.estimate();
      // A code that the user has fixed is priced even where it misses the budget.
      return estimate.errors().total().doubleValue() > estimate.budget()
          ? new Trial(size, null, estimate.machines(), "Its design misses the error budget.")
          : new Trial(size, request, estimate.machines(), "");
    } catch (NoDesignException e) {
      return new Trial(size, null, e.machines(), String.valueOf(e.getMessage()));
    }
  }

  private Configuration at(long size, Map<String, String> more) {
    return base.withSet(more).withSet(Map.of(range.key(), String.valueOf(size)));
  }

  /** The result as {@code qweft fit --format json} prints it. */
  public Map<String, Object> json(Result result) {
    Map<String, Object> machines = new LinkedHashMap<>();
    for (Largest own : result.machines()) {
      Map<String, @Nullable Object> row = new LinkedHashMap<>();
      row.put("title", own.machine().title());
      row.put("value", own.value());
      if (own.design() != null) {
        Estimate estimate = own.design().estimate();
        row.put("physicalQubits", estimate.qubits().total());
        row.put("runtime", estimate.runtime().total());
        row.put("aods", estimate.footprint().aods());
        row.put("area", estimate.footprint().area());
        row.put("extrapolated", estimate.isExtrapolated());
      }
      row.put("next", own.next());
      machines.put(own.machine().architecture(), row);
    }
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("format", "qweft-fit");
    all.put("version", VERSION);
    all.put("key", range.key());
    long value = requireNonNull(result.head().value());
    MachineResult head = result.head().machine();
    Trial whole =
        attempt(
            value,
            head.isCandidate() ? Map.of() : Map.of("qweft.architecture", head.architecture()));
    all.put("value", value);
    all.put("machines", machines);
    Backend json = engine.services().named(Backend.class, "json", "fit");
    try {
      all.put(
          "estimate",
          new ObjectMapper()
              .readTree(
                  Engine.files(json, requireNonNull(whole.request())).values().iterator().next()));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
    return all;
  }
}
