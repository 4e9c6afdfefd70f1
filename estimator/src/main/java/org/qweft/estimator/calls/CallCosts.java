package org.qweft.estimator.calls;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qweft.api.estimate.CallCost;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.api.program.Subroutine;
import org.qweft.estimator.counts.LogicalCounter;

/** Puts a program's magic states and time down to its subroutines. */
public final class CallCosts {
  /** The callees of a subroutine with less than this part of the time are not listed. */
  private static final double LEAST_SHARE = 0.005;

  private final CallGraph graph;
  private final LogicalCounter counter;
  private final BigInteger tPerRotation;
  private final Map<Subroutine, BigInteger> states = new HashMap<>();
  private final Map<Subroutine, Double> times = new HashMap<>();

  /** The time that one statement adds, by the name of the subroutine that it is written in. */
  private final Map<String, Double> rates = new HashMap<>();

  public CallCosts(Program program, int loopPasses, int tPerRotation) {
    graph = new CallGraph(program, loopPasses);
    counter = new LogicalCounter(loopPasses);
    this.tPerRotation = BigInteger.valueOf(tPerRotation);
  }

  /** The share of the magic states that come from stated costs. */
  public double modelledShare() {
    double stated =
        graph.subroutines().stream()
            .filter(Subroutine::isStated)
            .mapToDouble(own -> graph.runs(own).multiply(states(own)).doubleValue())
            .sum();
    return stated == 0 ? 0 : Math.min(1, stated / states(graph.root()).doubleValue());
  }

  /** The tree of calls, for a run of that length in which the sites add these times. */
  public CallCost tree(List<SiteCost> sites, double nanos) {
    Map<String, Double> statements = new HashMap<>();
    for (Subroutine subroutine : graph.subroutines()) {
      double runs = graph.runs(subroutine).doubleValue();
      graph.forEach(
          subroutine,
          (own, passes) ->
              statements.merge(own.site().subroutine(), runs * passes.doubleValue(), Double::sum));
    }
    for (SiteCost cost : sites) {
      String name = cost.site().subroutine();
      rates.merge(
          name, cost.nanos() / Math.max(1, statements.getOrDefault(name, 0.0)), Double::sum);
    }
    Map<Subroutine, BigInteger> once = Map.of(graph.root(), BigInteger.ONE);
    return new CallCost(
        "",
        BigInteger.ONE,
        states(graph.root()),
        nanos,
        callees(once, LEAST_SHARE * nanos),
        List.of());
  }

  /** Subroutines of one name, such as a gate for several angles, are one node. */
  private List<CallCost> callees(Map<Subroutine, BigInteger> callers, double leastNanos) {
    Map<String, Map<Subroutine, BigInteger>> byName = new LinkedHashMap<>();
    callers.forEach((caller, calls) -> collect(caller, calls, byName));
    List<CallCost> all = new ArrayList<>();
    byName.forEach(
        (name, own) -> {
          double nanos =
              own.entrySet().stream()
                  .mapToDouble(each -> each.getValue().doubleValue() * time(each.getKey()))
                  .sum();
          all.add(
              new CallCost(
                  name,
                  own.values().stream().reduce(BigInteger.ZERO, BigInteger::add),
                  own.entrySet().stream()
                      .map(each -> each.getValue().multiply(states(each.getKey())))
                      .reduce(BigInteger.ZERO, BigInteger::add),
                  nanos,
                  nanos < leastNanos ? List.of() : callees(own, leastNanos),
                  sites(own.keySet())));
        });
    all.sort(Comparator.comparingDouble(own -> -own.nanos()));
    return all;
  }

  /** A subroutine with no name, such as the body of a loop, is part of its caller. */
  private void collect(
      Subroutine caller, BigInteger calls, Map<String, Map<Subroutine, BigInteger>> byName) {
    graph
        .callees(caller)
        .forEach(
            (callee, each) -> {
              if (callee.name().isEmpty()) {
                collect(callee, calls.multiply(each), byName);
              } else {
                byName
                    .computeIfAbsent(callee.name(), key -> new LinkedHashMap<>())
                    .merge(callee, calls.multiply(each), BigInteger::add);
              }
            });
  }

  private List<String> sites(Set<Subroutine> subroutines) {
    return subroutines.stream()
        .flatMap(own -> own.body().stream())
        .map(own -> own.site().subroutine())
        .distinct()
        .toList();
  }

  private BigInteger states(Subroutine subroutine) {
    return states.computeIfAbsent(
        subroutine,
        key -> {
          LogicalCounts counts = counter.gates(key.body());
          return counts
              .tCount()
              .add(counts.cczCount())
              .add(counts.rotationCount().multiply(tPerRotation));
        });
  }

  /** That of one run, with its callees'. */
  private double time(Subroutine subroutine) {
    Double known = times.get(subroutine);
    if (known == null) {
      double[] sum = {0};
      graph.forEach(
          subroutine,
          (own, passes) ->
              sum[0] += passes.doubleValue() * rates.getOrDefault(own.site().subroutine(), 0.0));
      graph
          .callees(subroutine)
          .forEach((callee, calls) -> sum[0] += calls.doubleValue() * time(callee));
      known = sum[0];
      times.put(subroutine, known);
    }
    return known;
  }
}
