package org.qweft.api.estimate;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.qweft.api.code.BlockCode;
import org.qweft.api.program.Algorithm;
import org.qweft.api.program.LogicalCounts;

/**
 * The cost of a schedule on a design. Times are in nanoseconds.
 *
 * @param frontier designs that none beats in both qubits and time; empty unless asked for
 * @param uncertainty present when the error model is a fit
 * @param calls the tree of subroutines; present if the cost by source is asked of a program
 * @param models the name of each service that the numbers rest on, by its kind
 * @param assumptions what is modelled or left out, as sentences
 * @param machines every architecture at its best, this one included
 * @param explanation empty unless asked for
 * @param modelledShare the share of the magic states that come from stated counts, 0 to 1
 * @param isExtrapolated whether any of its error rates lies beyond the samples
 * @param algorithm present if the program is one shot of a built-in algorithm
 */
public record Estimate(
    LogicalCounts logicalCounts,
    Design design,
    Breakdown qubits,
    Breakdown runtime,
    Breakdown errors,
    double budget,
    Work work,
    List<Baseline> baselines,
    List<Point> frontier,
    Optional<Uncertainty> uncertainty,
    List<SiteCost> sites,
    Optional<CallCost> calls,
    Map<String, String> models,
    List<String> assumptions,
    List<String> warnings,
    Footprint footprint,
    List<MachineResult> machines,
    Optional<Explanation> explanation,
    double modelledShare,
    boolean isExtrapolated,
    Optional<Algorithm.Summary> algorithm) {
  public Estimate {
    machines = List.copyOf(machines);
    baselines = List.copyOf(baselines);
    frontier = List.copyOf(frontier);
    sites = List.copyOf(sites);
    models = Collections.unmodifiableMap(new TreeMap<>(models));
    assumptions = List.copyOf(assumptions);
    warnings = List.copyOf(warnings);
  }

  /** The same estimate, with these warnings before its own. */
  public Estimate withWarnings(List<String> more) {
    return with(Stream.concat(more.stream(), warnings.stream()).toList(), explanation, algorithm);
  }

  /** The same estimate, explained. */
  public Estimate explained(Explanation why) {
    return with(warnings, Optional.of(why), algorithm);
  }

  /** The same estimate, as that of one shot of the algorithm. */
  public Estimate asShotOf(Algorithm.Summary whole) {
    return with(warnings, explanation, Optional.of(whole));
  }

  private Estimate with(
      List<String> warnings,
      Optional<Explanation> explanation,
      Optional<Algorithm.Summary> algorithm) {
    return new Estimate(
        logicalCounts,
        design,
        qubits,
        runtime,
        errors,
        budget,
        work,
        baselines,
        frontier,
        uncertainty,
        sites,
        calls,
        models,
        assumptions,
        warnings,
        footprint,
        machines,
        explanation,
        modelledShare,
        isExtrapolated,
        algorithm);
  }

  /** Whether a stand-in for stated counts is priced, in place of most or all of the gates. */
  public boolean fromCounts() {
    return modelledShare > 0.5;
  }

  /** The design as a point of a frontier. */
  public Point point() {
    long magic =
        qubits.parts().stream()
            .filter(part -> part.key().equals("magicStates"))
            .mapToLong(part -> part.amount().longValue())
            .sum();
    return new Point(
        qubits.total().longValue(),
        magic,
        new BigDecimal(runtime.total().toString()).toBigInteger(),
        errors.total().doubleValue(),
        design.home().code());
  }

  /**
   * The size of the run.
   *
   * @param blocks at the peak, with those of the factories but without ancillas and masks
   * @param gppms all of them, with those of the factories
   * @param rounds the runtime in syndrome rounds of the data's code
   */
  public record Work(
      long blocks, BigInteger gppms, BigInteger dataGppms, BigInteger rounds, double roundNanos) {}

  /**
   * One design on the frontier.
   *
   * @param code in which idle qubits lie
   */
  public record Point(
      long physicalQubits,
      long magicStateQubits,
      BigInteger runtime,
      double error,
      BlockCode code) {}
}
