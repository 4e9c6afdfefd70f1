package org.qweft.host.internal.sweep;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qweft.api.Quantities;
import org.qweft.api.code.BlockCode;
import org.qweft.api.estimate.Baseline;
import org.qweft.api.estimate.Conditions;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.schedule.Architecture;

/** A sweep's results, and their form as CSV. */
public record SweepTable(List<String> keys, List<SweepTable.Line> lines) {
  static final int VERSION = 3;

  /** These have columns in every table. Those of any other machine follow them. */
  private static final List<String> SHIPPED =
      List.of(Architecture.BLOCKS, Architecture.MEMORY, Architecture.PATCHES, Architecture.YOKED);

  private static final List<String> BASELINES = List.of("latticeSurgery", "transversal");

  /** One point of one program. */
  public record Line(String program, Sweep.Row row) {
    String value(String key) {
      return row.properties().getOrDefault(key, "");
    }

    Optional<Estimate> estimate() {
      return Optional.ofNullable(row.estimate());
    }

    /** What follows the program's name in a table or a plot. */
    String mark() {
      return estimate().filter(Estimate::fromCounts).isPresent() ? " (from counts)" : "";
    }

    Optional<MachineResult> result(String architecture) {
      return estimate().stream()
          .flatMap(estimate -> estimate.machines().stream())
          .filter(machine -> machine.architecture().equals(architecture))
          .findFirst();
    }

    Optional<MachineResult> chosen() {
      return estimate().flatMap(estimate -> result(estimate.design().architecture()));
    }

    Optional<Estimate.Point> machine(String architecture) {
      return result(architecture).flatMap(MachineResult::best);
    }

    Optional<Baseline> baseline(String key) {
      return estimate().stream()
          .flatMap(estimate -> estimate.baselines().stream())
          .filter(baseline -> baseline.key().equals(key))
          .findFirst();
    }
  }

  /** Every machine that any line shows, with its results, in the order of the estimates. */
  Map<String, List<MachineResult>> machines() {
    return lines.stream()
        .flatMap(line -> line.estimate().stream())
        .flatMap(estimate -> estimate.machines().stream())
        .collect(
            Collectors.groupingBy(
                MachineResult::architecture, LinkedHashMap::new, Collectors.toList()));
  }

  /** Times are in nanoseconds, as in an estimate's JSON. */
  public String csv() {
    List<String> machines =
        Stream.concat(SHIPPED.stream(), machines().keySet().stream()).distinct().toList();
    List<Object> head = new ArrayList<>(List.of("program"));
    head.addAll(keys);
    head.addAll(List.of("physicalQubits", "runtime", "n", "k", "d", "error"));
    BASELINES.forEach(key -> head.addAll(List.of(key + "Qubits", key + "Runtime")));
    head.add("architecture");
    machines.forEach(key -> head.addAll(List.of(key + "Qubits", key + "Runtime")));
    head.addAll(
        List.of(
            "time", "p", "budget", "profile", "extrapolated", "modelledShare", "note", "format"));
    List<List<String>> rows = new ArrayList<>(List.of(guarded(head)));
    for (Line line : lines) {
      List<Object> cells = new ArrayList<>(List.of(line.program()));
      keys.forEach(key -> cells.add(line.value(key)));
      cells.addAll(
          line.estimate()
              .map(
                  estimate ->
                      List.<Object>of(
                          estimate.qubits().total(),
                          estimate.runtime().total(),
                          code(estimate).n(),
                          code(estimate).k(),
                          code(estimate).d(),
                          estimate.errors().total()))
              .orElse(Collections.nCopies(6, "")));
      BASELINES.forEach(
          key ->
              cells.addAll(
                  line.baseline(key)
                      .map(
                          baseline ->
                              List.<Object>of(baseline.physicalQubits(), baseline.runtime()))
                      .orElse(List.of("", ""))));
      cells.add(line.estimate().map(estimate -> estimate.design().architecture()).orElse(""));
      machines.forEach(
          key ->
              cells.addAll(
                  line.machine(key)
                      .map(point -> List.<Object>of(point.physicalQubits(), point.runtime()))
                      .orElse(List.of("", ""))));
      cells.add(
          line.estimate().map(estimate -> Quantities.time(estimate.runtime().total())).orElse(""));
      Conditions.ALWAYS.forEach(
          key -> cells.add(line.row().conditions().values().getOrDefault(key, "")));
      cells.add(line.estimate().<Object>map(Estimate::isExtrapolated).orElse(""));
      cells.add(line.estimate().<Object>map(Estimate::modelledShare).orElse(""));
      cells.addAll(
          List.of(
              line.estimate()
                  .map(estimate -> String.join(" ", estimate.warnings()))
                  .orElse(line.row().reason()),
              "qweft-sweep " + VERSION));
      rows.add(guarded(cells));
    }
    try {
      return new CsvMapper()
          .enable(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING)
          .writeValueAsString(rows);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * A spreadsheet would take text that begins with a sign for a formula, unless an apostrophe goes
   * first.
   */
  private static List<String> guarded(List<Object> cells) {
    return cells.stream()
        .map(String::valueOf)
        .map(
            text ->
                text.matches("(?s)\\s*[=+@-].*|[\\t\\r].*") && Double.isNaN(Quantities.number(text))
                    ? "'" + text
                    : text)
        .toList();
  }

  String caption() {
    return Conditions.caption(lines.stream().map(line -> line.row().conditions()).toList());
  }

  /** A memory goes by its stores' code, as its estimate does. */
  static BlockCode code(Estimate estimate) {
    return estimate.design().home().code();
  }
}
